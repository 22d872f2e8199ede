package io.wavesift.shrink;

import io.wavesift.image.Box;
import io.wavesift.image.Edges;
import io.wavesift.image.Span;
import io.wavesift.kernel.RowKernels;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;

/** Means of a quantity over square or cubic windows, mirrored at the subband's edges. Ask for rows in order. */
public final class Windows {
    private final Box box;
    private final boolean temporal;
    private final RowRing ring;

    public Windows(Box box, boolean temporal, int largestWindow, RowSource source) {
        this.box = box;
        this.temporal = temporal;
        ring = new RowRing(box, temporal, largestWindow / 2, source);
    }

    /** The quantity itself; not to be changed. */
    float[] centre(int row) {
        return ring.near(row, 0, 0);
    }

    public RowSource mean(int window) {
        float[] weights = new float[window];
        Arrays.fill(weights, 1f / window);
        return weighted(weights);
    }

    /** The same weights along each axis. */
    RowSource weighted(float[] weights) {
        int reach = weights.length / 2;
        int depth = temporal ? weights.length : 1;
        float[] acrossWeights = new float[depth * weights.length];
        for (int k = 0; k < acrossWeights.length; k++) {
            acrossWeights[k] = weights[k % weights.length] * (temporal ? weights[k / weights.length] : 1);
        }
        float[][] rows = new float[acrossWeights.length][];
        int[] rowOffsets = new int[rows.length];
        float[] padded = new float[box.width() + 2 * reach];
        float[][] shifted = Collections.nCopies(weights.length, padded).toArray(float[][]::new);
        int[] shifts = IntStream.range(0, weights.length).toArray();
        int[] lengths = box.x().pieces().stream().mapToInt(Span::length).toArray();
        return (row, out) -> {
            for (int frames = -(depth / 2), k = 0; frames <= depth / 2; frames++) {
                for (int down = -reach; down <= reach; down++) {
                    rows[k++] = ring.near(row, frames, down);
                }
            }
            int at = 0;
            for (int length : lengths) {
                Arrays.fill(rowOffsets, at);
                RowKernels.BEST.combine(rows, rowOffsets, acrossWeights, padded, reach, length);
                // An end that is not the subband's edge is margin, where any value will do.
                for (int i = 1; i <= reach; i++) {
                    padded[reach - i] = padded[reach + Edges.mirror(-i, length)];
                    padded[reach + length - 1 + i] = padded[reach + Edges.mirror(length - 1 + i, length)];
                }
                RowKernels.BEST.combine(shifted, shifts, weights, out, at, length);
                at += length;
            }
        };
    }
}
