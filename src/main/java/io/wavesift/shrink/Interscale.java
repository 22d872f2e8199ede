package io.wavesift.shrink;

import io.wavesift.stats.Tally;
import io.wavesift.wavelet.Demand;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The linear least-error estimate P(P + R)⁻¹z of a coefficient from itself and its parent (Zhang, Bao and Zhang). R is
 * the noise's covariance and P the signal's, measured over the subband (the paper's M3) or, {@code withContext}, over
 * coefficients of like context (M4). A pair with neither member above {@code cutoff} deviations is taken for noise.
 */
public record Interscale(double cutoff, boolean withContext) implements Rule {
    private static final int SUMS = 4;

    @Override
    public int window() {
        return 3;
    }

    @Override
    public int reach(int levels) {
        return withContext ? ScalePairs.spacing(levels) : 0;
    }

    @Override
    public Demand.Relatives relatives() {
        return Demand.Relatives.PARENT;
    }

    @Override
    public int passes() {
        return withContext ? ContextCells.PASSES + 1 : 1;
    }

    @Override
    public Tally measure(NoisyBand band, List<Tally> earlier) {
        if (earlier.size() < passes() - 1) {
            return ContextCells.measure(band, earlier);
        }
        ScalePairs pairs = new ScalePairs(band);
        ContextCells context = withContext ? new ContextCells(pairs, earlier) : null;
        int[] cells = new int[band.width()];
        double[] sums = new double[SUMS * (withContext ? ContextCells.CELLS : 1)];
        band.forEachOwnedRow((row, from, to) -> {
            pairs.load(row);
            if (context != null) {
                context.classify(row, cells);
            }
            for (int i = from; i < to; i++) {
                double z1 = pairs.child[i];
                double z2 = pairs.parent[i];
                int cell = SUMS * cells[i];
                sums[cell]++;
                sums[cell + 1] += z1 * z1;
                sums[cell + 2] += z1 * z2;
                sums[cell + 3] += z2 * z2;
            }
        });
        return Tally.of(sums);
    }

    @Override
    public void shrink(NoisyBand band, List<Tally> measured) {
        Tally sums = measured.get(passes() - 1);
        float[][] weights = IntStream.range(0, sums.size() / SUMS)
                .mapToObj(
                        cell -> weights(sums, SUMS * cell, band.subband().band().parentCorrelation()))
                .toArray(float[][]::new);
        ScalePairs pairs = new ScalePairs(band);
        ContextCells context = withContext ? new ContextCells(pairs, measured) : null;
        int[] cells = new int[band.width()];
        float threshold = (float) cutoff;
        for (int row = 0; row < band.rows(); row++) {
            pairs.load(row);
            if (context != null) {
                context.classify(row, cells);
            }
            float[] y = band.row(0, row);
            for (int i = 0; i < y.length; i++) {
                float[] w = weights[cells[i]];
                float kept =
                        Thresholding.step(Math.max(Math.abs(pairs.child[i]), Math.abs(pairs.parent[i])) - threshold);
                y[i] = kept * (w[0] * y[i] + w[1] * pairs.parent[i] * band.sigma());
            }
        }
    }

    /** The first row of P(P + R)⁻¹, with P's negative eigenvalues clipped. */
    private static float[] weights(Tally sums, int first, double rho) {
        double count = Math.max(sums.sum(first), 1);
        double a = sums.sum(first + 1) / count - 1;
        double b = sums.sum(first + 2) / count - rho;
        double d = sums.sum(first + 3) / count - 1;
        double radius = Math.hypot((a - d) / 2, b);
        double larger = (a + d) / 2 + radius;
        double smaller = (a + d) / 2 - radius;
        if (smaller < 0) {
            // What remains is the larger eigenvalue times its projector, (P − smaller·I) / (larger − smaller).
            double scale = larger > 0 ? larger / (larger - smaller) : 0;
            a = scale * (a - smaller);
            b = scale * b;
            d = scale * (d - smaller);
        }
        // As I − R(P + R)⁻¹, which stays accurate when the signal dwarfs the noise.
        double determinant = Math.max(a * d - b * b, 0) + a + d - 2 * b * rho + 1 - rho * rho;
        return new float[] {(float) (1 - (d + 1 - rho * (b + rho)) / determinant), (float) ((b - rho * a) / determinant)
        };
    }
}
