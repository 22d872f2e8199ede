package io.wavesift.shrink;

import io.wavesift.kernel.WeightedSums;
import io.wavesift.stats.NormalEquations;
import io.wavesift.stats.Tally;
import java.util.List;

/**
 * Sorts coefficients into equally filled cells by their context: the least-squares predictions of |z₁| and |z₂| from
 * the neighbours' magnitudes. Three passes find the predictor, then the strata of the first prediction, then within
 * each stratum those of the second.
 */
final class ContextCells {
    static final int PASSES = 3;
    private static final int SIDE = 8;
    static final int CELLS = SIDE * SIDE;

    private final ScalePairs pairs;
    private final float[][] weights = new float[2][];
    private final float[][] context;

    private final float[] strata = new float[SIDE];
    private final float[][] substrata = new float[SIDE][SIDE];

    /** Uses as many of the passes as have been measured; at least the first. */
    ContextCells(ScalePairs pairs, List<Tally> measured) {
        this.pairs = pairs;
        context = new float[2][pairs.child.length];
        Tally products = measured.get(0);
        for (int scale = 0; scale < 2; scale++) {
            int target = NormalEquations.triangle(ScalePairs.NEIGHBOURS + scale);
            weights[scale] = NormalEquations.solve(products, ScalePairs.NEIGHBOURS, k -> products.sum(target + k));
        }
        for (int i = 0; i < SIDE && measured.size() > 1; i++) {
            strata[i] = (float) measured.get(1).histogram(0).quantile((double) i / SIDE, 0);
            for (int j = 0; j < SIDE && measured.size() > 2; j++) {
                substrata[i][j] = (float) measured.get(2).histogram(i).quantile((double) j / SIDE, 0);
            }
        }
    }

    static Tally measure(NoisyBand band, List<Tally> earlier) {
        ScalePairs pairs = new ScalePairs(band);
        if (earlier.isEmpty()) {
            Tally products = new Tally(NormalEquations.triangle(pairs.magnitudes.length), 0);
            band.forEachOwnedRow((row, from, to) -> {
                pairs.loadNeighbours(row);
                NormalEquations.addProducts(pairs.magnitudes, from, to, products);
            });
            return products;
        }
        ContextCells cells = new ContextCells(pairs, earlier);
        int scale = earlier.size() - 1;
        Tally tally = new Tally(0, scale == 0 ? 1 : SIDE);
        band.forEachOwnedRow((row, from, to) -> {
            cells.predict(row);
            for (int i = from; i < to; i++) {
                tally.histogram(scale == 0 ? 0 : rank(cells.strata, cells.context[0][i]))
                        .add(cells.context[scale][i]);
            }
        });
        return tally;
    }

    void classify(int row, int[] cells) {
        predict(row);
        for (int i = 0; i < cells.length; i++) {
            int stratum = rank(strata, context[0][i]);
            cells[i] = stratum * SIDE + rank(substrata[stratum], context[1][i]);
        }
    }

    private void predict(int row) {
        pairs.loadNeighbours(row);
        for (int scale = 0; scale < 2; scale++) {
            float[] prediction = context[scale];
            WeightedSums.combine(pairs.magnitudes, weights[scale], prediction);
            for (int i = 0; i < prediction.length; i++) {
                prediction[i] = Math.max(prediction[i], 0f);
            }
        }
    }

    /** A binary search by sign bits: the outcome is random, so branches would be mispredicted. */
    private static int rank(float[] starts, float value) {
        int rank = 0;
        for (int step = SIDE / 2; step > 0; step /= 2) {
            rank += step & Float.floatToRawIntBits(starts[rank + step] - value) >> 31;
        }
        return rank;
    }
}
