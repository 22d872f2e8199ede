package io.wavesift.shrink;

import io.wavesift.image.Box;
import java.util.Arrays;

/**
 * Keeps the rows of a quantity near the row at work, each computed once. Since a row is taken before its turn comes
 * and kept after, a rule may overwrite coefficients in row order and still see its neighbours noisy.
 */
final class RowRing {
    private final Box box;
    private final RowSource source;
    private final int ringFrames;
    private final int ringRows;
    private final float[][] slots;
    private final int[] rowInSlot;

    RowRing(Box box, boolean temporal, int reach, RowSource source) {
        this.box = box;
        this.source = source;
        ringFrames = temporal ? Math.min(2 * reach + 1, box.frames()) : 1;
        ringRows = ringFrames > 1 ? box.height() : Math.min(2 * reach + 1, box.height());
        slots = new float[ringFrames * ringRows][box.width()];
        rowInSlot = new int[slots.length];
        Arrays.fill(rowInSlot, -1);
    }

    /** The row {@code frames} frames and {@code rows} rows on from the given one. */
    float[] near(int row, int frames, int rows) {
        boolean still = box.frames() == 1;
        int frame = still ? 0 : Neighbours.index(box.t(), row / box.height(), frames);
        int y = Neighbours.index(box.y(), still ? row : row % box.height(), rows);
        int slot = (still ? 0 : frame % ringFrames * ringRows) + y % ringRows;
        if (rowInSlot[slot] != frame * box.height() + y) {
            rowInSlot[slot] = frame * box.height() + y;
            source.fill(rowInSlot[slot], slots[slot]);
        }
        return slots[slot];
    }
}
