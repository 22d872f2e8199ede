package io.wavesift.codec;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The word-wide filter against the predictor's definition. */
class PaethFilterTest {
    @Test
    void everyNeighbourhoodGivesTheDefinedPrediction() {
        PaethFilter filter = new PaethFilter(512, 1);
        for (int corner = 0; corner < 256; corner++) {
            for (int up = 0; up < 256; up++) {
                fillPairs(filter.nextRow(), corner, 0, up);
                filter.filter();
                fillPairs(filter.nextRow(), 0, 1, 0);
                byte[] filtered = filter.filter();
                byte[] actual = new byte[256];
                byte[] expected = new byte[256];
                for (int left = 0; left < 256; left++) {
                    actual[left] = filtered[2 + 2 * left];
                    expected[left] = (byte) -nearest(left, up, corner);
                }
                assertThat(actual).isEqualTo(expected);
            }
        }
    }

    private static void fillPairs(byte[] row, int first, int firstStep, int second) {
        for (int i = 0; i < 256; i++) {
            row[PaethFilter.MARGIN + 2 * i] = (byte) (first + i * firstStep);
            row[PaethFilter.MARGIN + 2 * i + 1] = (byte) second;
        }
    }

    private static int nearest(int left, int up, int corner) {
        int estimate = left + up - corner;
        int best = Math.abs(estimate - up) < Math.abs(estimate - left) ? up : left;
        return Math.abs(estimate - corner) < Math.abs(estimate - best) ? corner : best;
    }
}
