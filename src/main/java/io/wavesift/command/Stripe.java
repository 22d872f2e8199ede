package io.wavesift.command;

import io.wavesift.forensics.FingerprintSums;
import io.wavesift.storage.Sha256;
import io.wavesift.table.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import scala.Tuple3;

/**
 * Some rows of a camera's sums, over some of its references.
 *
 * @param references a checksum of which references those are
 * @param outcomes their journal lines, which only the first stripe carries
 */
record Stripe(long[] sums, long references, byte[][] outcomes) {
    /** One task's sums, stripe by stripe. */
    static List<Stripe> of(FingerprintSums sums, List<Outcome> summed) {
        long references = summed.stream()
                .mapToLong(outcome -> HexFormat.fromHexDigitsToLong(Sha256.of(outcome.key()), 0, 16))
                .sum();
        byte[][] lines = summed.stream().map(Outcome::toJson).toArray(byte[][]::new);
        List<Stripe> stripes = new ArrayList<>();
        for (long[] rows : sums.stripes()) {
            stripes.add(new Stripe(rows, references, stripes.isEmpty() ? lines : new byte[0][]));
        }
        return stripes;
    }

    /** Whether these are all stripes of a frame, over the same references. Spark may take each from another attempt. */
    static boolean areWhole(Collection<Stripe> stripes, int height) {
        return stripes.size() == (height - 1) / FingerprintSums.STRIPE_ROWS + 1
                && stripes.stream().map(Stripe::references).distinct().count() == 1;
    }

    /** Uses up this stripe's sums. */
    Stripe merged(Stripe other) {
        return new Stripe(
                FingerprintSums.merge(sums, other.sums),
                references + other.references,
                Stream.of(outcomes, other.outcomes).flatMap(Arrays::stream).toArray(byte[][]::new));
    }

    /** As it crosses Spark: Kryo 4 builds no records, and a parcel would copy the sums at every merge. */
    Tuple3<long[], Long, byte[][]> packed() {
        return new Tuple3<>(sums, references, outcomes);
    }

    static Stripe unpacked(Tuple3<long[], Long, byte[][]> packed) {
        return new Stripe(packed._1(), packed._2(), packed._3());
    }
}
