package io.wavesift.wavelet;

import io.wavesift.image.Span;
import io.wavesift.kernel.ColumnGather;
import io.wavesift.kernel.RowKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a filter bank along rows of one layout. A row is extended at its ends and split into its phases, so that
 * the filters read consecutive samples, and the output phases are woven together again.
 */
final class AlongFilter {
    private final Polyphase bank;
    private final Span[] outputs;
    private final float[][] outputRows = new float[Polyphase.LARGEST_GROUP][];
    private final List<Stretch> stretches = new ArrayList<>();

    /**
     * @param held the columns that input rows hold
     * @param outputs for each output port, the columns wanted; the first span holds the others
     */
    AlongFilter(Polyphase bank, Extension input, int inPorts, Span held, Span... outputs) {
        this.bank = bank;
        this.outputs = outputs;
        for (Span piece : outputs[0].pieces()) {
            stretches.add(new Stretch(piece, input, inPorts, held));
        }
    }

    /** Splits a row into its low and its high band; the latter may be unwanted. */
    void analyse(float[] row, float[] low, float @Nullable [] high) {
        for (Stretch stretch : stretches) {
            stretch.load(0, row);
            stretch.filter(low, high);
        }
    }

    void synthesise(float[] low, float[] high, float[] row) {
        for (Stretch stretch : stretches) {
            stretch.load(0, low);
            stretch.load(1, high);
            stretch.filter(row, null);
        }
    }

    /** The buffers for a run of outputs that does not wrap. */
    private final class Stretch {
        private final Span piece;
        private final int steps;
        private final int firstOutput;
        private final ColumnGather gather;

        private final float[][][] inPhases;
        private final float[][][] outPhases;
        private final float[][][] targets;
        private final float[] woven;
        private final float[][] halves;
        private final float[][][] sources;
        private final int[][] sourceOffsets;

        Stretch(Span piece, Extension input, int inPorts, Span held) {
            this.piece = piece;
            int stride = bank.inStride;
            steps = bank.endStep(piece) - bank.firstStep(piece);
            firstOutput = bank.firstStep(piece) * bank.outStride;
            int phaseLength = steps + (bank.maxOffset - bank.minOffset) / stride;
            int firstInput = stride * bank.firstStep(piece) + bank.minOffset;
            // Filling up the last phase may name columns that are not held, but no filter reads those.
            gather = new ColumnGather(
                    stride * phaseLength,
                    i -> Math.min(held.indexOf(input.resolve(firstInput + i)), held.length() - 1));

            inPhases = new float[inPorts][stride][phaseLength];
            outPhases = new float[outputs.length][bank.outStride][steps];
            targets = Arrays.stream(outPhases).map(float[][]::clone).toArray(float[][][]::new);
            woven = new float[steps * bank.outStride];
            halves = new float[2][Math.max(stride, bank.outStride) == 4 ? 2 * phaseLength : 0];
            sources = new float[bank.groups.size()][][];
            sourceOffsets = new int[bank.groups.size()][];
            for (int g = 0; g < sources.length; g++) {
                Polyphase.Group group = bank.groups.get(g);
                int[] shifts = Arrays.stream(group.offsets())
                        .map(offset -> offset - bank.minOffset)
                        .toArray();
                sources[g] = IntStream.range(0, shifts.length)
                        .mapToObj(k -> inPhases[group.inPorts()[k]][shifts[k] % stride])
                        .toArray(float[][]::new);
                sourceOffsets[g] = Arrays.stream(shifts).map(s -> s / stride).toArray();
            }
        }

        void load(int port, float[] row) {
            if (bank.inStride == 1 && gather.isIdentity()) {
                readInPlace(port, row);
                return;
            }
            float[][] phases = inPhases[port];
            int length = phases[0].length;
            if (phases.length == 1) {
                gather.copy(row, phases[0]);
            } else if (phases.length == 2) {
                gather.split(row, phases[0], phases[1]);
            } else {
                gather.split(row, halves[0], halves[1]);
                RowKernels.BEST.deinterleave(halves[0], phases[0], phases[2], length);
                RowKernels.BEST.deinterleave(halves[1], phases[1], phases[3], length);
            }
        }

        private void readInPlace(int port, float[] row) {
            for (int g = 0; g < sources.length; g++) {
                int[] ports = bank.groups.get(g).inPorts();
                for (int k = 0; k < ports.length; k++) {
                    if (ports[k] == port) {
                        sources[g][k] = row;
                    }
                }
            }
        }

        void filter(float[] first, float @Nullable [] second) {

            for (int port = 0; port < outputs.length; port++) {
                float[] row = port == 0 ? first : second;
                targets[port][0] = row != null && bank.outStride == 1 && fillsExactly(port) ? row : outPhases[port][0];
            }
            for (int g = 0; g < sources.length; g++) {
                bank.groups.get(g).run(sources[g], sourceOffsets[g], targets, outputRows, 0, steps);
            }
            deliver(0, first);
            if (second != null) {
                deliver(1, second);
            }
        }

        private boolean fillsExactly(int port) {
            return outputs[port].start() == firstOutput && outputs[port].length() == woven.length;
        }

        private void deliver(int port, float[] row) {
            float[] result = weave(targets[port], fillsExactly(port) ? row : woven);
            if (result == row) {
                return;
            }
            for (Span wanted : outputs[port].pieces()) {
                int from = Math.max(wanted.start(), piece.start());
                int to = Math.min(wanted.end(), piece.end());
                if (from < to) {
                    System.arraycopy(result, from - firstOutput, row, outputs[port].indexOf(from), to - from);
                }
            }
        }

        private float[] weave(float[][] phases, float[] into) {
            if (phases.length == 1) {
                return phases[0];
            }
            if (phases.length == 2) {
                RowKernels.BEST.interleave(phases[0], phases[1], into, steps);
            } else {
                RowKernels.BEST.interleave(phases[0], phases[2], halves[0], steps);
                RowKernels.BEST.interleave(phases[1], phases[3], halves[1], steps);
                RowKernels.BEST.interleave(halves[0], halves[1], into, 2 * steps);
            }
            return into;
        }
    }
}
