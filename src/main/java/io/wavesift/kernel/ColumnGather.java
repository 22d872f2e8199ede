package io.wavesift.kernel;

import java.util.function.IntUnaryOperator;

/** {@code out[i] = row[source(i)]}, with the longest consecutive run copied in one piece. */
public final class ColumnGather {
    private final int[] sources;
    private final int runStart;
    private final int runEnd;

    public ColumnGather(int count, IntUnaryOperator source) {
        sources = new int[count];
        int bestStart = 0;
        int bestEnd = 0;
        int start = 0;
        for (int i = 0; i < count; i++) {
            sources[i] = source.applyAsInt(i);
            if (i > 0 && sources[i] != sources[i - 1] + 1) {
                start = i;
            }
            if (i + 1 - start > bestEnd - bestStart) {
                bestStart = start;
                bestEnd = i + 1;
            }
        }
        runStart = bestStart;
        runEnd = bestEnd;
    }

    public void copy(float[] row, float[] out) {
        for (int i = 0; i < runStart; i++) {
            out[i] = row[sources[i]];
        }
        if (runEnd > runStart) {
            System.arraycopy(row, sources[runStart], out, runStart, runEnd - runStart);
        }
        for (int i = runEnd; i < sources.length; i++) {
            out[i] = row[sources[i]];
        }
    }
}
