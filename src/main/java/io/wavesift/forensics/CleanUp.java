package io.wavesift.forensics;

import io.wavesift.image.Box;
import io.wavesift.image.Grid;
import io.wavesift.image.Workspace;
import io.wavesift.kernel.RowKernels;
import io.wavesift.shrink.RowSource;
import io.wavesift.shrink.Windows;

/** Removes what cameras of one model share: the patterns of their readout, colour mosaic and JPEG grid. */
public final class CleanUp {
    private static final int WINDOW = 13;

    /** Frequencies with less than this share of the mean power are mostly rounding, and are not raised further. */
    private static final float FAINTEST = 0.3f;

    /** The side of a JPEG block. */
    private static final int BLOCK = 8;

    /** White noise has this many times its mean power at one frequency in nine million. */
    private static final float SPIKE = 16;

    private CleanUp() {}

    /** Cleans a whole residual or fingerprint in place. It must have no holes. */
    public static void apply(Grid noise, Workspace workspace) {
        subtractLinearPattern(noise);
        subtractBlockPattern(noise);
        double energy = energy(noise);
        if (energy > 0) {
            whiten(noise, energy, workspace);
        }
    }

    /** About the heap that cleaning and scoring take beside the samples. */
    public static long heapBytes(Box frame) {
        return 3L * Float.BYTES * Spectrum.fastSize(frame.width()) * Spectrum.fastSize(frame.height());
    }

    static double energy(Grid grid) {
        double sum = 0;
        for (int y = 0; y < grid.rowCount(); y++) {
            sum += RowKernels.BEST.dot(grid.row(y), grid.row(y), 0, grid.width());
        }
        return sum;
    }

    /** Subtracts the row means and then the column means, in each of the four Bayer phases. */
    static void subtractLinearPattern(Grid noise) {
        int width = noise.width();
        double[][] columnSums = new double[2][width];
        for (int y = 0; y < noise.height(); y++) {
            float[] row = noise.row(y);
            double[] columns = columnSums[y % 2];
            for (int phase = 0; phase < Math.min(2, width); phase++) {
                double sum = 0;
                for (int x = phase; x < width; x += 2) {
                    sum += row[x];
                }
                int count = (width + 1 - phase) / 2;
                float mean = (float) (sum / count);
                for (int x = phase; x < width; x += 2) {
                    row[x] -= mean;
                    columns[x] += row[x];
                }
            }
        }
        float[] means = new float[width];
        for (int phase = 0; phase < Math.min(2, noise.height()); phase++) {
            int count = (noise.height() + 1 - phase) / 2;
            for (int x = 0; x < width; x++) {
                means[x] = (float) (columnSums[phase][x] / count);
            }
            for (int y = phase; y < noise.height(); y += 2) {
                Residuals.subtract(noise.row(y), means, noise.row(y));
            }
        }
    }

    /** Subtracts the mean JPEG block. Its lines in the spectrum are too narrow for a window to see. */
    private static void subtractBlockPattern(Grid noise) {
        float[] means = new float[noise.width()];
        for (int phase = 0; phase < Math.min(BLOCK, noise.height()); phase++) {
            double[] sums = new double[BLOCK];
            for (int y = phase; y < noise.height(); y += BLOCK) {
                float[] row = noise.row(y);
                for (int x = 0; x < row.length; x++) {
                    sums[x & BLOCK - 1] += row[x];
                }
            }
            int rows = (noise.height() - 1 - phase) / BLOCK + 1;
            for (int x = 0; x < means.length; x++) {
                int columns = (means.length - 1 - x % BLOCK) / BLOCK + 1;
                means[x] = (float) (sums[x % BLOCK] / rows / columns);
            }
            for (int y = phase; y < noise.height(); y += BLOCK) {
                Residuals.subtract(noise.row(y), means, noise.row(y));
            }
        }
    }

    /**
     * Divides the spectrum by its local RMS, which flattens periodic patterns and what is left of the scene, and makes
     * a correlation the matched filter. A lone spike, which the window would dilute, is judged by its own power.
     */
    private static void whiten(Grid noise, double energy, Workspace workspace) {
        Spectrum spectrum = Spectrum.of(noise, noise.box(), workspace);
        // White noise has its total energy as the mean power at every frequency.
        Grid power = spectrum.power((float) (1 / energy), workspace);
        RowSource localPower = new Windows(
                        power.box(), false, WINDOW, (k, out) -> System.arraycopy(power.row(k), 0, out, 0, out.length))
                .mean(WINDOW);
        float[] local = new float[power.width()];
        float[] doubled = new float[2 * power.width()];
        for (int k = 0; k < power.height(); k++) {
            localPower.fill(k, local);
            toGain(local, power.row(k));
            RowKernels.BEST.interleave(local, local, doubled, local.length);
            multiply(spectrum.values.row(k), doubled);
        }
        workspace.recycle(power);
        spectrum.invertInto(noise, workspace);
    }

    private static void toGain(float[] local, float[] power) {
        for (int i = 0; i < local.length; i++) {
            local[i] = 1 / Math.max((float) Math.sqrt(Math.max(local[i], FAINTEST)), power[i] * (1 / SPIKE));
        }
    }

    private static void multiply(float[] values, float[] gain) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= gain[i];
        }
    }
}
