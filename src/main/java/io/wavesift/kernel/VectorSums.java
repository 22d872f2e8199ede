package io.wavesift.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * The sums of {@link VectorKernels}, over whole vectors; each returns where it stopped. Floats are widened from the
 * one species that the filters use: a second species would blur the type profiles inside the Vector API, and the JIT
 * compiler would then box the filters' vectors too.
 */
final class VectorSums {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = FLOATS.length();
    private static final int HALF = LANES / 2;
    private static final VectorShuffle<Float> SWAP_HALVES = VectorShuffle.fromOp(FLOATS, i -> (i + HALF) % LANES);

    private VectorSums() {}

    static int addMoments(float[] row, int from, int to, double[] totals) {
        DoubleVector sum = DoubleVector.zero(DOUBLES);
        DoubleVector squares = sum;
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            FloatVector values = FloatVector.fromArray(FLOATS, row, i);
            DoubleVector low = (DoubleVector) values.convertShape(VectorOperators.F2D, DOUBLES, 0);
            DoubleVector high =
                    (DoubleVector) values.rearrange(SWAP_HALVES).convertShape(VectorOperators.F2D, DOUBLES, 0);
            sum = low.add(high).add(sum);
            squares = low.fma(low, high.mul(high)).add(squares);
        }
        double[] lanes = new double[2 * HALF];
        DoubleVector.zero(DOUBLES).add(sum).intoArray(lanes, 0);
        DoubleVector.zero(DOUBLES).add(squares).intoArray(lanes, HALF);
        addLanes(lanes, totals, 0);
        return i;
    }

    static int addVarianceMoments(float[] energy, int from, int to, double[] totals) {
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        int positive = 0;
        DoubleVector sum = DoubleVector.zero(DOUBLES);
        DoubleVector squares = sum;
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            FloatVector excess = FloatVector.fromArray(FLOATS, energy, i).sub(one);
            VectorMask<Float> isPositive = excess.compare(VectorOperators.GT, zero);
            FloatVector theta = zero.blend(excess, isPositive);
            positive += isPositive.trueCount();
            DoubleVector low = (DoubleVector) theta.convertShape(VectorOperators.F2D, DOUBLES, 0);
            DoubleVector high =
                    (DoubleVector) theta.rearrange(SWAP_HALVES).convertShape(VectorOperators.F2D, DOUBLES, 0);
            sum = low.add(high).add(sum);
            squares = low.fma(low, high.mul(high)).add(squares);
        }
        double[] lanes = new double[2 * HALF];
        DoubleVector.zero(DOUBLES).add(sum).intoArray(lanes, 0);
        DoubleVector.zero(DOUBLES).add(squares).intoArray(lanes, HALF);
        totals[0] += positive;
        addLanes(lanes, totals, 1);
        return i;
    }

    /** Over the first {@code count} samples from {@code from}, which must fill whole vectors. */
    static double dot(float[] a, float[] b, int from, int count) {
        DoubleVector sum = DoubleVector.zero(DOUBLES);
        for (int i = from; i < from + count; i += LANES) {
            FloatVector left = FloatVector.fromArray(FLOATS, a, i);
            FloatVector right = FloatVector.fromArray(FLOATS, b, i);
            DoubleVector leftLow = (DoubleVector) left.convertShape(VectorOperators.F2D, DOUBLES, 0);
            DoubleVector rightLow = (DoubleVector) right.convertShape(VectorOperators.F2D, DOUBLES, 0);
            DoubleVector leftHigh =
                    (DoubleVector) left.rearrange(SWAP_HALVES).convertShape(VectorOperators.F2D, DOUBLES, 0);
            DoubleVector rightHigh =
                    (DoubleVector) right.rearrange(SWAP_HALVES).convertShape(VectorOperators.F2D, DOUBLES, 0);
            sum = leftLow.fma(rightLow, leftHigh.mul(rightHigh)).add(sum);
        }
        double[] lanes = new double[HALF];
        DoubleVector.zero(DOUBLES).add(sum).intoArray(lanes, 0);
        double[] total = new double[1];
        addLanes(lanes, total, 0);
        return total[0];
    }

    /** Sums leave their loop through an array: as arguments of a call that is not inlined, they would be boxed. */
    private static void addLanes(double[] lanes, double[] totals, int first) {
        for (int i = 0; i < lanes.length; i++) {
            totals[first + i / HALF] += lanes[i];
        }
    }
}
