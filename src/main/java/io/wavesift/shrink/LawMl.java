package io.wavesift.shrink;

import io.wavesift.stats.Tally;
import java.util.List;

/** y · θ / (θ + 1): the Wiener gain from the maximum-likelihood local variance (Mıhçak and others, 1999). */
public record LawMl(int window) implements Rule {
    @Override
    public void shrink(NoisyBand band, List<Tally> measured) {
        band.scaleBy(band.energy(window), e -> garrote(e, 1));
    }

    /** Turns e into max(1 − threshold / e, 0). */
    static void garrote(float[] values, float threshold) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(1 - threshold / values[i], 0f);
        }
    }
}
