package io.wavesift.kernel;

import java.util.Arrays;

/** Ordinary loops, shaped so that the JIT compiler vectorises the filters: every array has the same index. */
class PlainKernels implements RowKernels {
    private static final int BLOCK = 1024;
    private static final int SHORT_ROW = 16;
    private static final ThreadLocal<float[][]> SCRATCH = ThreadLocal.withInitial(() -> new float[2][BLOCK]);

    @Override
    public void combine(float[][] sources, int[] offsets, float[] taps, float[] out, int at, int count) {
        if (count < SHORT_ROW) {
            combineOneByOne(sources, offsets, taps, out, at, count);
            return;
        }
        float[] shifted = SCRATCH.get()[0];
        float[] sum = SCRATCH.get()[1];
        for (int start = 0; start < count; start += BLOCK) {
            int length = Math.min(BLOCK, count - start);
            Arrays.fill(sum, 0, length, 0f);
            for (int k = 0; k < taps.length; k++) {
                System.arraycopy(sources[k], offsets[k] + start, shifted, 0, length);
                addScaled(shifted, taps[k], sum, length);
            }
            System.arraycopy(sum, 0, out, at + start, length);
        }
    }

    private static void combineOneByOne(
            float[][] sources, int[] offsets, float[] taps, float[] out, int at, int count) {
        for (int i = 0; i < count; i++) {
            float sum = 0;
            for (int k = 0; k < taps.length; k++) {
                sum = multiplyAdd(sources[k][offsets[k] + i], taps[k], sum);
            }
            out[at + i] = sum;
        }
    }

    private static void addScaled(float[] source, float tap, float[] sum, int length) {
        for (int i = 0; i < length; i++) {
            sum[i] = multiplyAdd(source[i], tap, sum[i]);
        }
    }

    private static float multiplyAdd(float a, float b, float c) {
        return KernelChoice.HAS_FMA ? Math.fma(a, b, c) : a * b + c;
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
        combine(sources, offsets, tapsA, outA, at, count);
        combine(sources, offsets, tapsB, outB, at, count);
    }

    @Override
    public void combineFour(float[][] sources, int[] offsets, float[] taps, float[][] outs, int at, int count) {
        float[] own = new float[taps.length / 4];
        for (int output = 0; output < 4; output++) {
            for (int k = 0; k < own.length; k++) {
                own[k] = taps[4 * k + output];
            }
            combine(sources, offsets, own, outs[output], at, count);
        }
    }

    @Override
    public void deinterleave(float[] source, int from, float[] even, float[] odd, int at, int pairs) {
        for (int i = 0; i < pairs; i++) {
            even[at + i] = source[from + 2 * i];
            odd[at + i] = source[from + 2 * i + 1];
        }
    }

    @Override
    public void interleave(float[] even, float[] odd, float[] out, int pairs) {
        for (int i = 0; i < pairs; i++) {
            out[2 * i] = even[i];
            out[2 * i + 1] = odd[i];
        }
    }

    @Override
    public void addMoments(float[] row, int from, int to, double[] totals) {
        double sum = 0;
        double squares = 0;
        for (int i = from; i < to; i++) {
            sum += row[i];
            squares += (double) row[i] * row[i];
        }
        totals[0] += sum;
        totals[1] += squares;
    }

    @Override
    public void addVarianceMoments(float[] energy, int from, int to, double[] totals) {
        int positive = 0;
        double sum = 0;
        double squares = 0;
        for (int i = from; i < to; i++) {
            float theta = Math.max(energy[i] - 1, 0f);
            // The sign bit of the negated bits: a branch here would be mispredicted half the time.
            positive += -Float.floatToRawIntBits(theta) >>> 31;
            sum += theta;
            squares += (double) theta * theta;
        }
        totals[0] += positive;
        totals[1] += sum;
        totals[2] += squares;
    }

    @Override
    public double dot(float[] a, float[] b, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += (double) a[i] * b[i];
        }
        return sum;
    }
}
