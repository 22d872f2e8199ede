package io.wavesift.codec;

/**
 * Floats to 8-bit grey or RGB, the commonest output. Java 17 vectorises no conversion to integers, so the rounding
 * and clipping are done in floats, whose bits then hold the bytes.
 */
final class PackedBytes {
    /** In a float of this size, the last bit counts ones. */
    private static final float WHOLE = 0x1p23f;

    private static final int RUN = 2048;
    private static final ThreadLocal<float[][]> SCRATCH = ThreadLocal.withInitial(() -> new float[3][RUN]);

    private PackedBytes() {}

    static void interleave(float[][] channels, int from, int count, byte[] target, int offset) {
        float[][] runs = SCRATCH.get();
        for (int start = 0; start < count; start += RUN) {
            int length = Math.min(RUN, count - start);
            for (int c = 0; c < channels.length; c++) {
                System.arraycopy(channels[c], from + start, runs[c], 0, length);
                round(runs[c], length);
            }
            if (channels.length == 1) {
                store(runs[0], length, target, offset + start);
            } else {
                store(runs[0], runs[1], runs[2], length, target, offset + 3 * start);
            }
        }
    }

    /** Leaves each value in its float's lowest byte; ties go to even. */
    private static void round(float[] run, int length) {
        for (int i = 0; i < length; i++) {
            run[i] = Math.min(Math.max(run[i], 0f), 255f) + WHOLE;
        }
    }

    private static void store(float[] grey, int length, byte[] target, int offset) {
        for (int i = 0; i < length; i++) {
            target[offset + i] = (byte) Float.floatToRawIntBits(grey[i]);
        }
    }

    private static void store(float[] red, float[] green, float[] blue, int length, byte[] target, int offset) {
        for (int i = 0, at = offset; i < length; i++, at += 3) {
            target[at] = (byte) Float.floatToRawIntBits(red[i]);
            target[at + 1] = (byte) Float.floatToRawIntBits(green[i]);
            target[at + 2] = (byte) Float.floatToRawIntBits(blue[i]);
        }
    }
}
