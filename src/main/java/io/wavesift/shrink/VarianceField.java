package io.wavesift.shrink;

import io.wavesift.kernel.RowKernels;
import io.wavesift.stats.Tally;
import java.util.OptionalDouble;

/** The statistics of a subband's maximum-likelihood variances θ, from which every {@link Prior} follows. */
public record VarianceField(Tally tally, double sigma) {
    private static final int COUNT = 0;
    private static final int NONZERO = 1;
    private static final int THETA = 2;
    private static final int ESTIMATES = 4;
    private static final int ESTIMATE = 5;

    public static Tally measure(NoisyBand band, int window) {
        Tally tally = new Tally(7, 0);
        RowSource energy = band.energy(window);
        float[] theta = new float[band.width()];
        float[] estimate = new float[band.width()];
        double[] thetas = new double[3];
        double[] estimates = new double[3];
        band.forEachOwnedRow((row, from, to) -> {
            energy.fill(row, theta);
            toVariance(theta);
            RowKernels.BEST.addMoments(theta, from, to, thetas);
            for (int part = 0; part < band.parts(); part++) {
                estimate(band.row(part, row), theta, estimate);
                RowKernels.BEST.addMoments(estimate, from, to, estimates);
            }
        });
        tally.add(COUNT, band.subband().owned().count());
        tally.add(ESTIMATES, (double) band.subband().owned().count() * band.parts());
        tally.add(NONZERO, thetas[0]);
        for (int power = 0; power < 2; power++) {
            tally.add(THETA + power, thetas[1 + power]);
            tally.add(ESTIMATE + power, estimates[1 + power]);
        }
        return tally;
    }

    /** Turns e into θ. */
    static void toVariance(float[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = Math.max(values[i] - 1, 0f);
        }
    }

    private static void estimate(float[] y, float[] theta, float[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] = y[i] * (theta[i] / (theta[i] + 1));
        }
    }

    public long nonzero() {
        return Math.round(tally.sum(NONZERO));
    }

    /**
     * λ in sample units; empty where it is undefined, as when θ is zero everywhere. It is rounded to the precision
     * in which the rule uses it, which also hides the order of summation.
     */
    public OptionalDouble rate(Prior prior) {
        double variance = sigma * sigma;
        double rate = switch (prior) {
            case NONZERO -> tally.sum(NONZERO) / (tally.sum(THETA) * variance);
            case ALL -> tally.sum(COUNT) / (tally.sum(THETA) * variance);
            case STD -> 1 / deviation(ESTIMATES, ESTIMATE);
            case SPREAD -> 1 / (deviation(COUNT, THETA) * variance);
        };
        if (!Double.isFinite(rate)) {
            return OptionalDouble.empty();
        }
        int exponent = Math.getExponent(rate);
        return OptionalDouble.of(Math.scalb((double) (float) Math.scalb(rate, -exponent), exponent));
    }

    private double deviation(int count, int sum) {
        double mean = tally.sum(sum) / tally.sum(count);
        double meanSquare = tally.sum(sum + 1) / tally.sum(count);
        double variance = meanSquare - mean * mean;
        return variance > 1e-12 * meanSquare ? Math.sqrt(variance) : 0;
    }
}
