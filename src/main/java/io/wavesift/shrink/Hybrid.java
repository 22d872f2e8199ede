package io.wavesift.shrink;

import io.wavesift.stats.Tally;
import java.util.List;

/**
 * On the finer half of the levels y · max(1 − n/(n+1) · 2 ln C / (M·e), 0), for C coefficients in the subband; on the
 * coarser half {@link LawMl}.
 */
public record Hybrid(int window, int levels, int n) implements Rule {
    @Override
    public void shrink(NoisyBand band, List<Tally> measured) {
        if (2 * band.subband().band().level() <= levels + 1) {
            new NeighShrink(window).shrink(band, n / (n + 1.0) * 2 * Math.log((double) band.coefficients()));
        } else {
            new LawMl(window).shrink(band, measured);
        }
    }
}
