package io.wavesift.forensics;

import io.wavesift.image.Grid;
import java.util.Arrays;
import java.util.List;

/**
 * ΣWI and ΣI² over a camera's references, for K = ΣWI / ΣI². Each term is rounded to a whole number of small units,
 * so the sums are exact and do not depend on which task added which picture. They are kept in stripes of rows, small
 * enough to travel.
 */
public final class FingerprintSums {
    public static final int STRIPE_ROWS = 64;

    /** On the 8-bit scale. A clipped pixel shows no sensor pattern. */
    private static final float SATURATED = 250;

    private static final double UNITS = 1 << 16;

    private final int width;
    private final long[][] stripes;

    public FingerprintSums(int width, int height) {
        this.width = width;
        stripes = new long[(height + STRIPE_ROWS - 1) / STRIPE_ROWS][];
        Arrays.setAll(stripes, s -> new long[2 * width * Math.min(STRIPE_ROWS, height - s * STRIPE_ROWS)]);
    }

    /** Adds a reference's raw residual and luma, which {@code scale} brings to the 8-bit scale. */
    public void add(Grid residual, Grid luma, float scale) {
        for (int y = 0; y < residual.height(); y++) {
            long[] sums = stripes[y / STRIPE_ROWS];
            int at = 2 * width * (y % STRIPE_ROWS);
            float[] noise = residual.row(y);
            float[] light = luma.row(y);
            for (int x = 0; x < width; x++) {
                float intensity = light[x] * scale;
                double weight = intensity < SATURATED ? intensity * UNITS : 0;
                sums[at + 2 * x] += (long) Math.rint(noise[x] * scale * weight);
                sums[at + 2 * x + 1] += (long) Math.rint(intensity * weight);
            }
        }
    }

    public List<long[]> stripes() {
        return List.of(stripes);
    }

    /** Adds {@code other} to {@code stripe}, and returns it. */
    public static long[] merge(long[] stripe, long[] other) {
        for (int i = 0; i < stripe.length; i++) {
            stripe[i] += other[i];
        }
        return stripe;
    }

    /** Writes stripe number {@code index} of K, before clean-up. */
    public static void divideInto(long[] stripe, int index, Grid fingerprint) {
        int width = fingerprint.width();
        for (int row = 0; row < stripe.length / (2 * width); row++) {
            float[] k = fingerprint.row(index * STRIPE_ROWS + row);
            for (int x = 0; x < width; x++) {
                int at = 2 * (row * width + x);
                // One more grey level in the divisor keeps pixels that were always black from dominating.
                k[x] = (float) (stripe[at] / (stripe[at + 1] + UNITS));
            }
        }
    }
}
