package io.wavesift.wavelet;

import io.wavesift.image.Box;
import io.wavesift.image.Grid;
import io.wavesift.image.Workspace;
import io.wavesift.kernel.RowKernels;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns a band of interleaved trees into oriented complex subbands, and back. With a coefficient from each tree as
 * the real and the imaginary part along each axis, the subbands are the products x·y and x·ȳ (and in a clip, those
 * times t and t̄). The mixing matrix is orthogonal, so its transpose undoes it.
 */
final class TreeMixer {
    private final int frameTrees;
    private final int corners;

    /** By 2 · subband + part, then by corner of the 2×2(×2) cell. */
    private final float[][] weights;

    TreeMixer(boolean temporal) {
        frameTrees = temporal ? 2 : 1;
        corners = 4 * frameTrees;
        weights = new float[corners][corners];
        for (int subband = 0; subband < corners / 2; subband++) {
            for (int corner = 0; corner < corners; corner++) {
                int power = Integer.bitCount(corner);
                int flips = power / 2 + Integer.bitCount(corner & subband << 1);
                weights[2 * subband + power % 2][corner] =
                        (float) ((flips % 2 == 0 ? 1 : -1) / Math.sqrt(corners / 2.0));
            }
        }
    }

    /** The real and imaginary parts of each subband in turn, over {@code box}: half the band's box. */
    List<Grid> split(Grid band, Box box, Workspace workspace) {
        List<Grid> parts =
                Stream.generate(() -> workspace.grid(box)).limit(corners).toList();
        float[][] cell = new float[corners][box.width()];
        float[][] mixed = new float[corners][];
        List<Pair> pairs = pairs(false);
        for (int row = 0; row < box.height() * box.frames(); row++) {
            for (int corner = 0; corner < corners; corner += 2) {
                RowKernels.BEST.deinterleave(treeRow(band, row, corner), cell[corner], cell[corner + 1], box.width());
            }
            for (int part = 0; part < corners; part++) {
                mixed[part] = parts.get(part).row(row);
            }
            pairs.forEach(pair -> pair.mix(cell, mixed));
        }
        return parts;
    }

    /** The inverse of {@link #split}, into a band over {@code box}. */
    Grid merge(List<Grid> parts, Box box, Workspace workspace) {
        Grid band = workspace.grid(box);
        int width = parts.get(0).width();
        float[][] cell = new float[corners][width];
        float[][] mixed = new float[corners][];
        List<Pair> pairs = pairs(true);
        for (int row = 0; row < parts.get(0).rowCount(); row++) {
            for (int part = 0; part < corners; part++) {
                mixed[part] = parts.get(part).row(row);
            }
            pairs.forEach(pair -> pair.mix(mixed, cell));
            for (int corner = 0; corner < corners; corner += 2) {
                RowKernels.BEST.interleave(cell[corner], cell[corner + 1], treeRow(band, row, corner), width);
            }
        }
        return band;
    }

    private float[] treeRow(Grid band, int subbandRow, int corner) {
        int height = band.height() / 2;
        return band.row(frameTrees * (subbandRow / height) + corner / 4, 2 * (subbandRow % height) + corner / 2 % 2);
    }

    /** Two outputs that mix the same inputs. */
    private record Pair(
            int[] inputs, int outA, int outB, float[] tapsA, float[] tapsB, float[][] sources, int[] zeros) {
        void mix(float[][] from, float[][] to) {
            for (int k = 0; k < inputs.length; k++) {
                sources[k] = from[inputs[k]];
            }
            RowKernels.BEST.combineTwice(sources, zeros, tapsA, tapsB, to[outA], to[outB], 0, to[outA].length);
        }
    }

    private List<Pair> pairs(boolean inverse) {
        List<Pair> pairs = new ArrayList<>();
        for (int parity = 0; parity < 2; parity++) {
            int wanted = parity;
            int[] parts =
                    IntStream.range(0, corners).filter(i -> i % 2 == wanted).toArray();
            int[] cells = IntStream.range(0, corners)
                    .filter(i -> Integer.bitCount(i) % 2 == wanted)
                    .toArray();
            int[] inputs = inverse ? parts : cells;
            int[] outputs = inverse ? cells : parts;
            float[][] taps = new float[outputs.length][inputs.length];
            for (int o = 0; o < outputs.length; o++) {
                for (int k = 0; k < inputs.length; k++) {
                    taps[o][k] = inverse ? weights[inputs[k]][outputs[o]] : weights[outputs[o]][inputs[k]];
                }
            }
            for (int o = 0; o < outputs.length; o += 2) {
                pairs.add(new Pair(
                        inputs,
                        outputs[o],
                        outputs[o + 1],
                        taps[o],
                        taps[o + 1],
                        new float[inputs.length][],
                        new int[inputs.length]));
            }
        }
        return pairs;
    }
}
