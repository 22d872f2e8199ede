package io.wavesift.wavelet;

import io.wavesift.image.Span;

/** Runs a filter bank down the rows or through the frames: each output row is a weighted sum of whole input rows. */
final class AcrossFilter {
    /** Finds the input row at a position on the filtered axis. */
    interface Rows {
        float[] at(int port, int position);
    }

    private final Polyphase bank;
    private final Extension input;
    private final float[][] sources;
    private final int[] sourceOffsets;
    private final float[][] outputRows = new float[Polyphase.LARGEST_GROUP][];

    AcrossFilter(Polyphase bank, Extension input) {
        this.bank = bank;
        this.input = input;
        sources = new float[bank.terms.size()][];
        sourceOffsets = new int[bank.terms.size()];
    }

    /**
     * Computes one step.
     *
     * @param held for each input port, the columns that its rows hold
     * @param columns the columns wanted
     * @param targets the rows to fill, by output port and phase
     */
    void step(int step, Rows rows, Span[] held, Span columns, float[][][] targets) {
        int at = 0;
        for (Span piece : columns.pieces()) {
            for (Polyphase.Group group : bank.groups) {
                for (int k = 0; k < group.offsets().length; k++) {
                    int port = group.inPorts()[k];
                    sources[k] = rows.at(port, input.resolve(bank.inStride * step + group.offsets()[k]));
                    sourceOffsets[k] = held[port].indexOf(piece.start());
                }
                group.run(sources, sourceOffsets, targets, outputRows, at, piece.length());
            }
            at += piece.length();
        }
    }
}
