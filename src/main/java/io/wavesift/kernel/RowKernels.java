package io.wavesift.kernel;

/**
 * The loops that the JIT compiler cannot vectorise by itself. Both implementations filter with the same operations
 * in the same order, so an output sample depends neither on the implementation nor on its place in a row.
 */
public interface RowKernels {
    /** The Vector API's kernels where that module is loaded and the processor suits it, else plain loops. */
    RowKernels BEST = KernelChoice.best();

    /** {@code out[at + i] = Σ taps[k] · sources[k][offsets[k] + i]}. The output must not be a source. */
    void combine(float[][] sources, int[] offsets, float[] taps, float[] out, int at, int count);

    /** Two {@link #combine}s of the same sources, for the price of loading them once. */
    void combineTwice(
            float[][] sources,
            int[] offsets,
            float[] tapsA,
            float[] tapsB,
            float[] outA,
            float[] outB,
            int at,
            int count);

    /** Four {@link #combine}s of the same sources. {@code taps[4k + j]} weighs source k for output j. */
    void combineFour(float[][] sources, int[] offsets, float[] taps, float[][] outs, int at, int count);

    /** Splits the first {@code 2 · pairs} samples into the even and the odd ones. */
    default void deinterleave(float[] source, float[] even, float[] odd, int pairs) {
        deinterleave(source, 0, even, odd, 0, pairs);
    }

    /** The same for the samples from {@code from} on, into the places from {@code at} on. */
    void deinterleave(float[] source, int from, float[] even, float[] odd, int at, int pairs);

    /** The inverse of {@link #deinterleave}. */
    void interleave(float[] even, float[] odd, float[] out, int pairs);

    /** Adds Σx and Σx² to {@code totals}, in double precision. */
    void addMoments(float[] row, int from, int to, double[] totals);

    /** With θ = max(energy − 1, 0), adds the number of θ &gt; 0, Σθ and Σθ² to {@code totals}, in double precision. */
    void addVarianceMoments(float[] energy, int from, int to, double[] totals);

    /** Σ a[i] · b[i], in double precision. */
    double dot(float[] a, float[] b, int from, int to);
}
