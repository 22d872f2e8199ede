package io.wavesift.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowKernelsTest {
    private final RowKernels vector = new VectorKernels();
    private final RowKernels plain = new PlainKernels();
    private final Random random = new Random(1);

    @Test
    void bothImplementationsFilterToTheSameBitsAtEveryLength() {
        for (int count : IntStream.concat(IntStream.range(0, 140), IntStream.of(1023, 1025, 2500))
                .toArray()) {
            float[][] sources = {row(count + 9), row(count + 9), row(count + 9)};
            int[] offsets = {0, 9, 4};
            float[] tapsA = row(3);
            float[] tapsB = row(3);
            float[][] out = new float[5][count + 3];
            plain.combineTwice(sources, offsets, tapsA, tapsB, out[0], out[1], 2, count);
            vector.combineTwice(sources, offsets, tapsA, tapsB, out[2], out[3], 2, count);
            vector.combine(sources, offsets, tapsA, out[4], 2, count);

            assertThat(out[2]).as("%d samples", count).isEqualTo(out[0]).isEqualTo(out[4]);
            assertThat(out[3]).isEqualTo(out[1]);
            float[] woven = new float[12];
            IntStream.range(0, 12).forEach(k -> woven[k] = (k % 4 == 1 ? tapsB : tapsA)[k / 4]);
            for (RowKernels kernels : List.of(vector, plain)) {
                float[][] four = new float[4][count + 3];
                kernels.combineFour(sources, offsets, woven, four, 2, count);
                assertThat(four).isDeepEqualTo(new float[][] {out[0], out[1], out[0], out[0]});
            }
            assertThat(new float[] {out[2][0], out[2][1], out[2][count + 2]}).containsOnly(0);
            for (int i = 0; i < count; i++) {
                float expected = tapsA[0] * sources[0][i] + tapsA[1] * sources[1][i + 9] + tapsA[2] * sources[2][i + 4];
                assertThat(out[0][2 + i]).isCloseTo(expected, within(1e-5f));
            }
        }
    }

    @Test
    void deinterleavingSeparatesEvenFromOddAndInterleavingUndoesIt() {
        for (RowKernels kernels : List.of(vector, plain)) {
            for (int pairs = 0; pairs < 70; pairs++) {
                float[] source = row(2 * pairs);
                float[] even = new float[pairs];
                float[] odd = new float[pairs];
                float[] back = new float[2 * pairs];
                kernels.deinterleave(source, even, odd, pairs);
                kernels.interleave(even, odd, back, pairs);

                assertThat(back).isEqualTo(source);
                for (int i = 0; i < pairs; i++) {
                    assertThat(odd[i]).isEqualTo(source[2 * i + 1]);
                }
            }
        }
    }

    @Test
    void sumsAreInDoublePrecision() {
        float[] row = new float[103];
        Arrays.fill(row, 1);
        row[2] = 1 << 25;
        row[50] = -3;
        for (RowKernels kernels : List.of(vector, plain)) {
            double[] totals = {10, 0};
            kernels.addMoments(row, 1, 102, totals);

            assertThat(totals).containsExactly(0x1p25 + 106, 0x1p50 + 108);
            assertThat(kernels.dot(row, row, 1, 102)).isEqualTo(0x1p50 + 108);
        }
    }

    @Test
    void bothImplementationsMeasureTheSameVariances() {
        float[] energy = row(333);
        double[][] totals = new double[2][3];
        plain.addVarianceMoments(energy, 3, 330, totals[0]);
        vector.addVarianceMoments(energy, 3, 330, totals[1]);

        assertThat(totals[1]).containsExactly(totals[0], within(1e-12));
        assertThat(totals[0][0])
                .isEqualTo(IntStream.range(3, 330).filter(i -> energy[i] > 1).count());
    }

    private float[] row(int length) {
        float[] row = new float[length];
        for (int i = 0; i < length; i++) {
            row[i] = (float) random.nextGaussian();
        }
        return row;
    }
}
