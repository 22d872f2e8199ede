package io.wavesift.shrink;

import io.wavesift.image.Box;
import io.wavesift.kernel.RowFilter;
import io.wavesift.kernel.Stencil;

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

    public RowSource mean(int window) {
        return weighted(AlongWindow.equalWeights(window));
    }

    /** The same weights along each axis. */
    RowSource weighted(float[] weights) {
        int reach = weights.length / 2;
        int depth = temporal ? weights.length : 1;
        float[] acrossWeights = new float[depth * weights.length];
        for (int k = 0; k < acrossWeights.length; k++) {
            acrossWeights[k] = weights[k % weights.length] * (temporal ? weights[k / weights.length] : 1);
        }
        RowFilter across = RowFilter.of(Stencil.across(acrossWeights));
        AlongWindow along = new AlongWindow(box.x(), weights);
        float[][] rows = new float[acrossWeights.length][];
        float[][] padded = {along.newPaddedRow()};
        AlongWindow.ColumnSums columnSums = (from, at, count) -> across.apply(rows, from, 1, padded, at, count);
        return (row, out) -> {
            for (int frames = -(depth / 2), k = 0; frames <= depth / 2; frames++) {
                for (int down = -reach; down <= reach; down++) {
                    rows[k++] = ring.near(row, frames, down);
                }
            }
            along.fill(padded, columnSums);
            along.sum(padded[0], out);
        };
    }
}
