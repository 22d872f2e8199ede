package io.wavesift.engine.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Divides work into the batches that become Spark's tasks. */
public final class Batches {
    /** Enough tasks for each core that the last ones end together, and that progress shows. */
    private static final int BATCHES_PER_CORE = 12;

    private static final long SMALLEST_BATCH_BYTES = 1 << 20;
    private static final long LARGEST_BATCH_BYTES = 256 << 20;

    private Batches() {}

    /** Batches of like cost, the costliest items first so that no large one starts last. */
    public static <W> List<List<W>> balanced(List<W> items, ToLongFunction<W> cost, int cores) {
        long total = items.stream().mapToLong(cost).sum();
        long smallest = Math.min(SMALLEST_BATCH_BYTES, total / (2L * cores));
        long target = Math.min(Math.max(total / ((long) BATCHES_PER_CORE * cores), smallest), LARGEST_BATCH_BYTES);
        List<List<W>> batches = new ArrayList<>();
        long filled = 0;
        for (W item :
                items.stream().sorted(Comparator.comparingLong(cost).reversed()).toList()) {
            if (batches.isEmpty() || filled + cost.applyAsLong(item) > target) {
                batches.add(new ArrayList<>());
                filled = 0;
            }
            batches.get(batches.size() - 1).add(item);
            filled += cost.applyAsLong(item);
        }
        return batches;
    }

    /** Batches of so many items, in order. */
    public static <W> List<List<W>> ofSize(int size, List<W> items) {
        return IntStream.iterate(0, from -> from < items.size(), from -> from + size)
                .mapToObj(from -> List.copyOf(items.subList(from, Math.min(from + size, items.size()))))
                .toList();
    }
}
