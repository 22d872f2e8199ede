package io.wavesift.wavelet;

import io.wavesift.image.Box;
import io.wavesift.image.Grid;
import io.wavesift.kernel.RowKernels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns a band of interleaved trees into oriented complex subbands, and back, row by row as the filters ask. With a
 * coefficient from each tree as the real and the imaginary part along each axis, the subbands are the products x·y
 * and x·ȳ (and in a clip, those times t and t̄). The mixing matrix is orthogonal, so its transpose undoes it.
 *
 * <p>A corner of the 2×2(×2) cell has bit 0, 1 or 2 set for the odd tree along x, y or time. The parts are the real
 * and the imaginary one of each subband in turn.
 */
final class TreeMixer {

    private final boolean temporal;
    private final int corners;

    TreeMixer(boolean temporal) {
        this.temporal = temporal;
        corners = temporal ? 8 : 4;
    }

    int parts() {
        return corners;
    }

    /** Takes the rows of a band over {@code box}, and fills the parts from them. */
    BandRows splitting(Box box, List<Grid> parts) {
        return new Splitting(box, parts);
    }

    /**
     * Gives the rows of a band over {@code box}, from the parts.
     *
     * @param ring keeps the rows that a filter spans: as many frames of the band in a clip, else as many rows
     */
    BandRows merging(Box box, List<Grid> parts, Grid ring) {
        return new Merging(box, parts, ring);
    }

    private float weight(int part, int corner) {
        int flips = Integer.bitCount(corner) / 2 + Integer.bitCount(corner & (part & ~1));
        return (float) ((flips % 2 == 0 ? 1 : -1) / Math.sqrt(corners / 2.0));
    }

    /** Corners with an even number of odd trees make the real parts, the others the imaginary ones. */
    private int[] cornersOf(int part) {
        return IntStream.range(0, corners)
                .filter(corner -> Integer.bitCount(corner) % 2 == part % 2)
                .toArray();
    }

    private int firstCorner(int t, int y) {
        return (temporal ? t % 2 * 4 : 0) + y % 2 * 2;
    }

    private float[] partRow(Grid part, int t, int y) {
        return part.rowAt(temporal ? t / 2 : t, y / 2);
    }

    private final class Splitting implements BandRows {
        private final Box box;
        private final List<Grid> parts;
        private final float[] row;
        private final float[][] cell;
        private final float[][][] sources = new float[corners][][];
        private final float[][] taps = new float[corners][corners / 2];
        private final int[] zeros = new int[corners / 2];

        Splitting(Box box, List<Grid> parts) {
            this.box = box;
            this.parts = parts;
            row = new float[box.width()];
            cell = new float[corners][box.width() / 2];
            for (int part = 0; part < corners; part++) {
                int[] own = cornersOf(part);
                sources[part] =
                        Arrays.stream(own).mapToObj(corner -> cell[corner]).toArray(float[][]::new);
                for (int k = 0; k < own.length; k++) {
                    taps[part][k] = weight(part, own[k]);
                }
            }
        }

        @Override
        public Box box() {
            return box;
        }

        @Override
        public float[] rowAt(int t, int y) {
            return row;
        }

        @Override
        public void filled(int t, int y) {
            int corner = firstCorner(t, y);
            int width = row.length / 2;
            if (temporal && corner < 4) {
                // An even frame's trees wait for the odd frame in the rows that they will be mixed into.
                RowKernels.BEST.deinterleave(
                        row, partRow(parts.get(corner), t, y), partRow(parts.get(corner + 1), t, y), width);
                return;
            }
            RowKernels.BEST.deinterleave(row, cell[corner], cell[corner + 1], width);
            if (corner + 2 < corners) {
                return;
            }
            for (int waiting = 0; temporal && waiting < 4; waiting++) {
                System.arraycopy(partRow(parts.get(waiting), t, y), 0, cell[waiting], 0, width);
            }
            for (int part = 0; part < corners; part++) {
                RowKernels.BEST.combine(sources[part], zeros, taps[part], partRow(parts.get(part), t, y), 0, width);
            }
        }
    }

    private final class Merging implements BandRows {
        private final Box box;
        private final List<Grid> parts;
        private final Grid ring;
        private final long[] held;
        private final float[][] trees;
        private final float[][] sources = new float[corners / 2][];
        private final float[][] taps = new float[corners][corners / 2];
        private final int[] zeros = new int[corners / 2];

        Merging(Box box, List<Grid> parts, Grid ring) {
            this.box = box;
            this.parts = parts;
            this.ring = ring;
            held = new long[ring.rowCount()];
            trees = new float[2][box.width() / 2];
            Arrays.fill(held, -1);
            for (int corner = 0; corner < corners; corner++) {
                for (int k = 0; k < corners / 2; k++) {
                    taps[corner][k] = weight(2 * k + Integer.bitCount(corner) % 2, corner);
                }
            }
        }

        @Override
        public Box box() {
            return box;
        }

        @Override
        public float[] rowAt(int t, int y) {
            int slot = temporal
                    ? t % ring.box().frames() * ring.height() + y - box.y().start()
                    : y % ring.height();
            if (held[slot] != ((long) t << 32 | y)) {
                held[slot] = (long) t << 32 | y;
                for (int tree = 0; tree < 2; tree++) {
                    int corner = firstCorner(t, y) + tree;
                    for (int k = 0; k < sources.length; k++) {
                        sources[k] = partRow(parts.get(2 * k + Integer.bitCount(corner) % 2), t, y);
                    }
                    RowKernels.BEST.combine(sources, zeros, taps[corner], trees[tree], 0, trees[tree].length);
                }
                RowKernels.BEST.interleave(trees[0], trees[1], ring.row(slot), trees[0].length);
            }
            return ring.row(slot);
        }
    }
}
