package io.wavesift.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** The driver's side of a run: it spreads work over the executors. Only descriptions of work and small results travel. */
public record Run(JavaSparkContext spark, Site site, AtomicLong plannedItems) {
    /** Enough tasks for each core that the last ones end together, and that progress shows. */
    private static final int BATCHES_PER_CORE = 12;

    private static final long SMALLEST_BATCH_BYTES = 1 << 20;
    private static final long LARGEST_BATCH_BYTES = 256 << 20;

    /** What a task does with its batch. */
    public interface BatchWork<W, R> extends Serializable {
        List<R> run(Desk desk, List<W> batch) throws IOException;
    }

    public int cores() {
        return spark.defaultParallelism();
    }

    /** Packs items into batches of like cost, the costliest items first so that no large one starts last. */
    public <W> List<List<W>> batches(List<W> items, ToLongFunction<W> cost) {
        long total = items.stream().mapToLong(cost).sum();
        long smallest = Math.min(SMALLEST_BATCH_BYTES, total / (2L * cores()));
        long target = Math.min(Math.max(total / ((long) BATCHES_PER_CORE * cores()), smallest), LARGEST_BATCH_BYTES);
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

    /** One task for each batch. */
    public <W> JavaRDD<Parcel<List<W>>> distribute(List<List<W>> batches) {
        List<Parcel<List<W>>> parcels = batches.stream().map(Parcel::of).collect(Collectors.toList());
        return spark.parallelize(parcels, Math.max(1, parcels.size()));
    }

    /** Runs one task for each batch, and returns what they return, in the order of the batches. */
    public <W, R> List<R> each(List<List<W>> batches, BatchWork<W, R> work) {
        if (batches.isEmpty()) {
            return List.of();
        }
        Site where = site;
        return distribute(batches)
                .map(batch -> {
                    try (Desk desk = new Desk(where)) {
                        return Parcel.of(work.run(desk, batch.open()));
                    }
                })
                .collect()
                .stream()
                .flatMap(results -> results.open().stream())
                .toList();
    }

    /** Batches of one item each. */
    public static <W> List<List<W>> singly(List<W> items) {
        return items.stream().map(List::of).toList();
    }
}
