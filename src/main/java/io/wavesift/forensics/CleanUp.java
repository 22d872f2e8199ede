package io.wavesift.forensics;

import io.wavesift.image.Box;
import io.wavesift.image.Grid;
import io.wavesift.image.Workspace;
import io.wavesift.kernel.RowKernels;
import io.wavesift.shrink.MinWindow;
import io.wavesift.shrink.RowSource;
import io.wavesift.shrink.Windows;

/** Removes what cameras of one model share: the patterns of their readout, colour mosaic and JPEG grid. */
public final class CleanUp {
    private static final int LARGEST_WINDOW = 9;

    /** The side of a JPEG block. */
    private static final int BLOCK = 8;

    /** White noise has this many times its mean power at one frequency in 22,000. */
    private static final float SPIKE = 10;

    private CleanUp() {}

    /** Cleans a whole residual or fingerprint in place. It must have no holes. */
    public static void apply(Grid noise, Workspace workspace) {
        subtractLinearPattern(noise);
        subtractBlockPattern(noise);
        double energy = energy(noise);
        if (energy > 0) {
            flattenPeaks(noise, energy, workspace);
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

    /** Subtracts the mean JPEG block. Its lines in the spectrum are too narrow for the Wiener filter's windows. */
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
     * Keeps the part of the Fourier magnitudes that the min-window Wiener filter takes for noise. A lone spike, which
     * that filter's largest window would dilute, is judged by its own power.
     */
    private static void flattenPeaks(Grid noise, double energy, Workspace workspace) {
        Spectrum spectrum = Spectrum.of(noise, noise.box(), workspace);
        // White noise has its total energy as the mean power at every frequency.
        Grid power = spectrum.power((float) (1 / energy), workspace);
        Windows windows = new Windows(
                power.box(), false, LARGEST_WINDOW, (k, out) -> System.arraycopy(power.row(k), 0, out, 0, out.length));
        RowSource leastEnergy = MinWindow.leastEnergy(windows, LARGEST_WINDOW, power.width());
        float[] local = new float[power.width()];
        float[] doubled = new float[2 * power.width()];
        for (int k = 0; k < power.height(); k++) {
            leastEnergy.fill(k, local);
            includeSpikes(local, power.row(k));
            RowKernels.BEST.interleave(local, local, doubled, local.length);
            attenuate(spectrum.values.row(k), doubled);
        }
        workspace.recycle(power);
        spectrum.invertInto(noise, workspace);
    }

    private static void includeSpikes(float[] energy, float[] power) {
        for (int i = 0; i < energy.length; i++) {
            energy[i] = Math.max(energy[i], power[i] * (1 / SPIKE));
        }
    }

    private static void attenuate(float[] values, float[] energy) {
        for (int i = 0; i < values.length; i++) {
            values[i] /= Math.max(energy[i], 1f);
        }
    }
}
