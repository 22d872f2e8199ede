package io.wavesift.shrink;

import io.wavesift.stats.Tally;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Wiener gain from the smallest θ among the windows 3, 5, … up to {@code window}: the filter of sensor forensics
 * (Lukáš, Fridrich and Goljan, 2006).
 */
public record MinWindow(int window) implements Rule {
    @Override
    public void shrink(NoisyBand band, List<Tally> measured) {
        band.scaleBy(leastEnergy(band.windows(window, band.power()), window, band.width()), e -> LawMl.garrote(e, 1));
    }

    /** The smallest mean among the windows 3, 5, … up to {@code largest}. */
    private static RowSource leastEnergy(Windows windows, int largest, int width) {
        List<RowSource> means = IntStream.iterate(largest, size -> size == largest || size >= 3, size -> size - 2)
                .mapToObj(windows::mean)
                .toList();
        float[] other = new float[width];
        return (row, least) -> {
            means.get(0).fill(row, least);
            for (RowSource mean : means.subList(1, means.size())) {
                mean.fill(row, other);
                keepSmaller(least, other);
            }
        };
    }

    private static void keepSmaller(float[] least, float[] other) {
        for (int i = 0; i < least.length; i++) {
            least[i] = Math.min(least[i], other[i]);
        }
    }
}
