package io.wavesift.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/**
 * The sums of {@link VectorKernels}, over whole vectors; each returns where it stopped. Floats are widened from the
 * one species that the filters use: a second species would blur the type profiles inside the Vector API, and the JIT
 * compiler would then box the filters' vectors too.
 */
final class VectorSums {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = FLOATS.length();
    private static final VectorShuffle<Float> SWAP_HALVES = VectorShuffle.fromOp(FLOATS, i -> (i + LANES / 2) % LANES);

    private VectorSums() {}

    static int addMoments(float[] row, int from, int to, double[] totals) {
        DoubleVector sum = DoubleVector.zero(DOUBLES);
        DoubleVector squares = sum;
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            FloatVector values = FloatVector.fromArray(FLOATS, row, i);
            DoubleVector low = lowerHalf(values);
            DoubleVector high = lowerHalf(values.rearrange(SWAP_HALVES));
            sum = low.add(high).add(sum);
            squares = low.fma(low, high.mul(high)).add(squares);
        }
        totals[0] += total(sum);
        totals[1] += total(squares);
        return i;
    }

    static int addVarianceMoments(float[] energy, float @Nullable [] y, int from, int to, double[] totals) {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        int positive = 0;
        DoubleVector thetas = DoubleVector.zero(DOUBLES);
        DoubleVector thetaSquares = thetas;
        DoubleVector estimates = thetas;
        DoubleVector estimateSquares = thetas;
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            FloatVector excess = FloatVector.fromArray(FLOATS, energy, i).sub(one);
            VectorMask<Float> isPositive = excess.compare(VectorOperators.GT, zero);
            FloatVector theta = zero.blend(excess, isPositive);

            positive += isPositive.trueCount();
            DoubleVector low = lowerHalf(theta);
            DoubleVector high = lowerHalf(theta.rearrange(SWAP_HALVES));
            thetas = low.add(high).add(thetas);
            thetaSquares = low.fma(low, high.fma(high, thetaSquares));
            if (y != null) {
                FloatVector estimate = FloatVector.fromArray(FLOATS, y, i).mul(theta.div(theta.add(one)));
                low = lowerHalf(estimate);
                high = lowerHalf(estimate.rearrange(SWAP_HALVES));
                estimates = low.add(high).add(estimates);
                estimateSquares = low.fma(low, high.fma(high, estimateSquares));
            }
        }
        totals[0] += positive;
        totals[1] += total(thetas);
        totals[2] += total(thetaSquares);
        totals[3] += total(estimates);
        totals[4] += total(estimateSquares);
        return i;
    }

    /** Over the first {@code count} samples from {@code from}, which must fill whole vectors. */
    static double dot(float[] a, float[] b, int from, int count) {
        DoubleVector sum = DoubleVector.zero(DOUBLES);
        for (int i = from; i < from + count; i += LANES) {
            FloatVector left = FloatVector.fromArray(FLOATS, a, i);
            FloatVector right = FloatVector.fromArray(FLOATS, b, i);
            DoubleVector upper = lowerHalf(left.rearrange(SWAP_HALVES)).mul(lowerHalf(right.rearrange(SWAP_HALVES)));
            sum = lowerHalf(left).fma(lowerHalf(right), upper).add(sum);
        }
        return total(sum);
    }

    private static DoubleVector lowerHalf(FloatVector values) {
        return (DoubleVector) values.convertShape(VectorOperators.F2D, DOUBLES, 0);
    }

    private static double total(DoubleVector lanes) {
        return DoubleVector.zero(DOUBLES).add(lanes).reduceLanes(VectorOperators.ADD);
    }
}
