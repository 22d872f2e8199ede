package io.wavesift.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.wavesift.forensics.FingerprintSums;
import io.wavesift.table.Outcome;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StripeTest {
    private static final int HEIGHT = FingerprintSums.STRIPE_ROWS + 1;

    @Test
    void stripesAreWholeOnlyIfAllHoldTheSameReferences() {
        Stripe top = summed("a").get(0).merged(summed("b").get(0));

        assertThat(Stripe.areWhole(List.of(top, summed("b", "a").get(1)), HEIGHT))
                .isTrue();
        assertThat(Stripe.areWhole(List.of(top, summed("a", "c").get(1)), HEIGHT))
                .isFalse();
        assertThat(Stripe.areWhole(List.of(top), HEIGHT)).isFalse();
    }

    private static List<Stripe> summed(String... paths) {
        return Stripe.of(
                new FingerprintSums(1, HEIGHT),
                Stream.of(paths)
                        .map(path -> new Outcome(path, "", 1, List.of()))
                        .toList());
    }
}
