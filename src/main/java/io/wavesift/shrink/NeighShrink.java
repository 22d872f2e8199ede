package io.wavesift.shrink;

import io.wavesift.stats.Tally;
import java.util.List;

/** y · max(1 − 2 ln N / (M·e), 0) for N pixels (Chen, Bui and Krzyżak, 2004). */
public record NeighShrink(int window) implements Rule {
    @Override
    public void shrink(NoisyBand band, List<Tally> measured) {
        shrink(band, 2 * Math.log((double) band.pixels()));
    }

    void shrink(NoisyBand band, double squaredThreshold) {
        // Never zero, which would make 0/0 of a flat one-pixel picture.
        float threshold = (float) Math.max(squaredThreshold / band.windowSize(window), Float.MIN_NORMAL);
        band.scaleBy(band.energy(window), e -> LawMl.garrote(e, threshold));
    }
}
