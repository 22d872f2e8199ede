package io.wavesift.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Kernels on the Vector API. A row's last block overlaps the one before it instead of running a scalar tail. Vectors
 * never cross a call that might not be inlined, which would box them; hence the long, repetitive loops.
 */
final class VectorKernels extends PlainKernels {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    private static final int LANES = FLOATS.length();

    /** Four independent sums for each output hide the latency of a multiply-add. */
    private static final int BLOCK = 4 * LANES;

    /** Half a vector of floats is only sure to have instructions of its own from 128 bits up. */
    private static final boolean WIDENS = LANES >= 8;

    static boolean areWideEnough() {
        return LANES >= 4;
    }

    @Override
    public void combine(float[][] sources, int[] offsets, float[] taps, float[] out, int at, int count) {
        if (count < BLOCK) {
            super.combine(sources, offsets, taps, out, at, count);
            return;
        }
        for (int next = 0; next < count; next += BLOCK) {
            int i = Math.min(next, count - BLOCK);
            FloatVector s0 = FloatVector.zero(FLOATS);
            FloatVector s1 = s0;
            FloatVector s2 = s0;
            FloatVector s3 = s0;
            for (int k = 0; k < taps.length; k++) {
                float[] source = sources[k];
                int from = offsets[k] + i;
                FloatVector tap = FloatVector.broadcast(FLOATS, taps[k]);
                s0 = FloatVector.fromArray(FLOATS, source, from).fma(tap, s0);
                s1 = FloatVector.fromArray(FLOATS, source, from + LANES).fma(tap, s1);
                s2 = FloatVector.fromArray(FLOATS, source, from + 2 * LANES).fma(tap, s2);
                s3 = FloatVector.fromArray(FLOATS, source, from + 3 * LANES).fma(tap, s3);
            }
            s0.intoArray(out, at + i);
            s1.intoArray(out, at + i + LANES);
            s2.intoArray(out, at + i + 2 * LANES);
            s3.intoArray(out, at + i + 3 * LANES);
        }
    }

    @Override
    public void combineTwice(
            float[][] sources,
            int[] offsets,
            float[] tapsA,
            float[] tapsB,
            float[] outA,
            float[] outB,
            int at,
            int count) {
        if (count < BLOCK) {
            super.combineTwice(sources, offsets, tapsA, tapsB, outA, outB, at, count);
            return;
        }
        for (int next = 0; next < count; next += BLOCK) {
            int i = Math.min(next, count - BLOCK);
            FloatVector a0 = FloatVector.zero(FLOATS);
            FloatVector a1 = a0;
            FloatVector a2 = a0;
            FloatVector a3 = a0;
            FloatVector b0 = a0;
            FloatVector b1 = a0;
            FloatVector b2 = a0;
            FloatVector b3 = a0;
            for (int k = 0; k < tapsA.length; k++) {
                float[] source = sources[k];
                int from = offsets[k] + i;
                FloatVector tapA = FloatVector.broadcast(FLOATS, tapsA[k]);
                FloatVector tapB = FloatVector.broadcast(FLOATS, tapsB[k]);
                FloatVector x0 = FloatVector.fromArray(FLOATS, source, from);
                FloatVector x1 = FloatVector.fromArray(FLOATS, source, from + LANES);
                FloatVector x2 = FloatVector.fromArray(FLOATS, source, from + 2 * LANES);
                FloatVector x3 = FloatVector.fromArray(FLOATS, source, from + 3 * LANES);
                a0 = x0.fma(tapA, a0);
                a1 = x1.fma(tapA, a1);
                a2 = x2.fma(tapA, a2);
                a3 = x3.fma(tapA, a3);
                b0 = x0.fma(tapB, b0);
                b1 = x1.fma(tapB, b1);
                b2 = x2.fma(tapB, b2);
                b3 = x3.fma(tapB, b3);
            }
            a0.intoArray(outA, at + i);
            a1.intoArray(outA, at + i + LANES);
            a2.intoArray(outA, at + i + 2 * LANES);
            a3.intoArray(outA, at + i + 3 * LANES);
            b0.intoArray(outB, at + i);
            b1.intoArray(outB, at + i + LANES);
            b2.intoArray(outB, at + i + 2 * LANES);
            b3.intoArray(outB, at + i + 3 * LANES);
        }
    }

    @Override
    public void combineFour(float[][] sources, int[] offsets, float[] taps, float[][] outs, int at, int count) {
        if (count < 3 * LANES) {
            super.combineFour(sources, offsets, taps, outs, at, count);
            return;
        }
        for (int next = 0; next < count; next += 3 * LANES) {
            int i = Math.min(next, count - 3 * LANES);
            FloatVector a0 = FloatVector.zero(FLOATS);
            FloatVector a1 = a0;
            FloatVector a2 = a0;
            FloatVector b0 = a0;
            FloatVector b1 = a0;
            FloatVector b2 = a0;
            FloatVector c0 = a0;
            FloatVector c1 = a0;
            FloatVector c2 = a0;
            FloatVector d0 = a0;
            FloatVector d1 = a0;
            FloatVector d2 = a0;
            for (int k = 0; k < taps.length / 4; k++) {
                FloatVector x0 = FloatVector.fromArray(FLOATS, sources[k], offsets[k] + i);
                FloatVector x1 = FloatVector.fromArray(FLOATS, sources[k], offsets[k] + i + LANES);
                FloatVector x2 = FloatVector.fromArray(FLOATS, sources[k], offsets[k] + i + 2 * LANES);
                FloatVector tap = FloatVector.broadcast(FLOATS, taps[4 * k]);
                a0 = x0.fma(tap, a0);
                a1 = x1.fma(tap, a1);
                a2 = x2.fma(tap, a2);
                tap = FloatVector.broadcast(FLOATS, taps[4 * k + 1]);
                b0 = x0.fma(tap, b0);
                b1 = x1.fma(tap, b1);
                b2 = x2.fma(tap, b2);
                tap = FloatVector.broadcast(FLOATS, taps[4 * k + 2]);
                c0 = x0.fma(tap, c0);
                c1 = x1.fma(tap, c1);
                c2 = x2.fma(tap, c2);
                tap = FloatVector.broadcast(FLOATS, taps[4 * k + 3]);
                d0 = x0.fma(tap, d0);
                d1 = x1.fma(tap, d1);
                d2 = x2.fma(tap, d2);
            }
            a0.intoArray(outs[0], at + i);
            a1.intoArray(outs[0], at + i + LANES);
            a2.intoArray(outs[0], at + i + 2 * LANES);
            b0.intoArray(outs[1], at + i);
            b1.intoArray(outs[1], at + i + LANES);
            b2.intoArray(outs[1], at + i + 2 * LANES);
            c0.intoArray(outs[2], at + i);
            c1.intoArray(outs[2], at + i + LANES);
            c2.intoArray(outs[2], at + i + 2 * LANES);
            d0.intoArray(outs[3], at + i);
            d1.intoArray(outs[3], at + i + LANES);
            d2.intoArray(outs[3], at + i + 2 * LANES);
        }
    }

    @Override
    public void deinterleave(float[] source, int from, float[] even, float[] odd, int at, int pairs) {
        if (pairs < LANES) {
            super.deinterleave(source, from, even, odd, at, pairs);
            return;
        }
        for (int next = 0; next < pairs; next += LANES) {
            int i = Math.min(next, pairs - LANES);
            FloatVector first = FloatVector.fromArray(FLOATS, source, from + 2 * i);
            FloatVector second = FloatVector.fromArray(FLOATS, source, from + 2 * i + LANES);
            first.rearrange(Lanes.EVEN)
                    .blend(second.rearrange(Lanes.EVEN), Lanes.UPPER_HALF)
                    .intoArray(even, at + i);
            first.rearrange(Lanes.ODD)
                    .blend(second.rearrange(Lanes.ODD), Lanes.UPPER_HALF)
                    .intoArray(odd, at + i);
        }
    }

    @Override
    public void interleave(float[] even, float[] odd, float[] out, int pairs) {
        if (pairs < LANES) {
            super.interleave(even, odd, out, pairs);
            return;
        }
        for (int next = 0; next < pairs; next += LANES) {
            int i = Math.min(next, pairs - LANES);
            FloatVector evens = FloatVector.fromArray(FLOATS, even, i);
            FloatVector odds = FloatVector.fromArray(FLOATS, odd, i);
            evens.rearrange(Lanes.LOWER_TWICE)
                    .blend(odds.rearrange(Lanes.LOWER_TWICE), Lanes.EVERY_SECOND)
                    .intoArray(out, 2 * i);
            evens.rearrange(Lanes.UPPER_TWICE)
                    .blend(odds.rearrange(Lanes.UPPER_TWICE), Lanes.EVERY_SECOND)
                    .intoArray(out, 2 * i + LANES);
        }
    }

    @Override
    public void addMoments(float[] row, int from, int to, double[] totals) {
        super.addMoments(row, WIDENS ? VectorSums.addMoments(row, from, to, totals) : from, to, totals);
    }

    @Override
    public void addVarianceMoments(float[] energy, int from, int to, double[] totals) {
        super.addVarianceMoments(
                energy, WIDENS ? VectorSums.addVarianceMoments(energy, from, to, totals) : from, to, totals);
    }

    @Override
    public double dot(float[] a, float[] b, int from, int to) {
        int whole = WIDENS ? (to - from) / LANES * LANES : 0;
        return (whole > 0 ? VectorSums.dot(a, b, from, whole) : 0) + super.dot(a, b, from + whole, to);
    }

    private static final class Lanes {
        static final VectorShuffle<Float> EVEN = VectorShuffle.fromOp(FLOATS, i -> 2 * i % LANES);
        static final VectorShuffle<Float> ODD = VectorShuffle.fromOp(FLOATS, i -> (2 * i + 1) % LANES);
        static final VectorShuffle<Float> LOWER_TWICE = VectorShuffle.fromOp(FLOATS, i -> i / 2);
        static final VectorShuffle<Float> UPPER_TWICE = VectorShuffle.fromOp(FLOATS, i -> (LANES + i) / 2);
        static final VectorMask<Float> UPPER_HALF = VectorMask.fromLong(FLOATS, -1L << LANES / 2);
        static final VectorMask<Float> EVERY_SECOND = VectorMask.fromLong(FLOATS, 0xAAAAAAAAAAAAAAAAL);
    }
}
