package io.wavesift.kernel;

/**
 * Gets the kernels compiled. Vector code runs a hundred times slower until the optimising compiler has reached it,
 * which a command can let happen while Spark starts.
 */
public final class WarmUp {
    private static final int ROW = 256;
    private static final int ROUNDS = 60;
    private static final int CALLS = 150;

    private WarmUp() {}

    /** Returns at once; the work is done by a thread that does not keep the JVM alive. */
    public static void inBackground() {
        Thread thread = new Thread(WarmUp::exercise, "wavesift-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    private static void exercise() {
        RowKernels kernels = RowKernels.BEST;
        float[][] sources = new float[4][2 * ROW];
        float[][] outs = new float[4][2 * ROW];
        int[] offsets = new int[4];
        float[] taps = new float[4];
        float[] woven = new float[16];
        double[] totals = new double[3];
        for (int call = 0; call < ROUNDS * CALLS; call++) {
            // Every length class, so that no branch is compiled as never taken.
            int count = call % 8 == 0 ? call / 8 % 70 : ROW - call % 16;
            kernels.combine(sources, offsets, taps, outs[0], 0, count);
            kernels.combineTwice(sources, offsets, taps, taps, outs[0], outs[1], 0, count);
            kernels.combineFour(sources, offsets, woven, outs, 0, count);
            kernels.deinterleave(sources[0], outs[0], outs[1], count);
            kernels.interleave(sources[0], sources[1], outs[0], count);
            kernels.addVarianceMoments(sources[0], 0, count, totals);
            kernels.addMoments(sources[0], 0, count, totals);
            kernels.dot(sources[0], sources[1], 0, count);
        }
    }
}
