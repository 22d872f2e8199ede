package io.wavesift.job;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** The driver's side of a run: it spreads work over the executors. Only descriptions of work and small results travel. */
public record Run(JavaSparkContext spark, Site site, AtomicLong plannedItems) {
    /** Enough tasks for each core that the last ones end together, and that progress shows. */
    private static final int BATCHES_PER_CORE = 12;

    private static final int ASSUMED_DYNAMIC_EXECUTORS = 32;
    private static final long SMALLEST_BATCH_BYTES = 1 << 20;
    private static final long LARGEST_BATCH_BYTES = 256 << 20;

    /** What a task does with its batch. */
    public interface BatchWork<W, R> extends Serializable {
        List<R> run(Desk desk, List<W> batch) throws IOException;
    }

    /** The cores to plan for. A cluster's executors may not have registered yet, so what was asked for counts too. */
    public int cores() {
        SparkConf conf = spark.getConf();
        int executors = conf.getBoolean("spark.dynamicAllocation.enabled", false)
                ? Math.min(
                        conf.getInt("spark.dynamicAllocation.maxExecutors", Integer.MAX_VALUE),
                        ASSUMED_DYNAMIC_EXECUTORS)
                : conf.getInt("spark.executor.instances", 0);
        int asked = Math.max(conf.getInt("spark.cores.max", 0), executors * conf.getInt("spark.executor.cores", 1));
        return Math.max(spark.defaultParallelism(), spark.isLocal() ? 0 : asked);
    }

    /** The tasks that run at once in the driver's JVM; 0 on a cluster. */
    static int localSlots(JavaSparkContext spark) {
        Matcher threads = Pattern.compile("local\\[(\\d+).*").matcher(spark.master());
        if (threads.matches()) {
            return Integer.parseInt(threads.group(1));
        }
        return spark.master().equals("local")
                ? 1
                : spark.isLocal() ? Runtime.getRuntime().availableProcessors() : 0;
    }

    /** Packs items into batches of like cost, the costliest items first so that no large one starts last. */
    public <W> List<List<W>> batches(List<W> items, ToLongFunction<W> cost) {
        long total = items.stream().mapToLong(cost).sum();
        int cores = cores();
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
