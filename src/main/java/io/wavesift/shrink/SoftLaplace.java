package io.wavesift.shrink;

import io.wavesift.stats.Tally;
import io.wavesift.wavelet.Demand;
import java.util.List;

/**
 * soft(y, √2 / √θ) on each part: the most probable coefficient under a Laplace prior of local variance θ (Rabbani and
 * others). With {@code withParent}, e is the mean of the window's and the expanded parents' (equation 11, not 10).
 */
public record SoftLaplace(int window, boolean withParent) implements Rule {
    @Override
    public Demand.Relatives relatives() {
        return withParent ? Demand.Relatives.PARENT : Demand.Relatives.NONE;
    }

    @Override
    public void shrink(NoisyBand band, List<Tally> measured) {
        RowSource energy = band.windows(window, power(band)).mean(window);
        float[] threshold = new float[band.width()];
        for (int row = 0; row < band.rows(); row++) {
            energy.fill(row, threshold);
            VarianceField.toVariance(threshold);
            toThreshold(threshold, band.sigma());
            for (int part = 0; part < band.parts(); part++) {
                soft(band.row(part, row), threshold, band.row(part, row));
            }
        }
    }

    private static RowSource power(NoisyBand band) {
        RowSource own = band.power();
        if (band.subband().parent() == null) {
            return own;
        }
        RowSource parents = band.parentPower();
        float[] parentPower = new float[band.width()];
        return (row, out) -> {
            own.fill(row, out);
            parents.fill(row, parentPower);
            for (int i = 0; i < out.length; i++) {
                out[i] = (out[i] + parentPower[i]) * 0.5f;
            }
        };
    }

    /** Turns θ into the threshold in sample units. */
    static void toThreshold(float[] values, float sigma) {
        float numerator = (float) Math.sqrt(2) * sigma;
        for (int i = 0; i < values.length; i++) {
            values[i] = numerator / (float) Math.sqrt(values[i]);
        }
    }

    static void soft(float[] y, float[] threshold, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = y[i] - Math.max(Math.min(y[i], threshold[i]), -threshold[i]);
        }
    }
}
