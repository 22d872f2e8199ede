package io.wavesift.job;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.table.Outcome;
import io.wavesift.table.Rows.FailureRow;
import io.wavesift.table.Rows.FingerprintRow;
import io.wavesift.table.Rows.ImageRow;
import io.wavesift.table.Rows.Variant;
import io.wavesift.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The one set of rows that stands for an input, out of all that the journal holds on it. The newest state of the file
 * counts, work recorded twice counts once, and a failure counts only if it is this generation's and was not made good.
 *
 * @param staleOutputs files that dropped rows named and no kept row does
 */
record Reconciled(String key, String stamp, List<Record> rows, Set<String> staleOutputs) {
    private static final long JOURNAL_BYTES_PER_PART = 16 << 20;

    /** What a task does with one share of the inputs, which are in order of path. */
    interface PartWork<R> extends Serializable {
        List<R> run(int part, List<Reconciled> inputs) throws IOException;
    }

    /** Reads the journal on the executors, in shares small enough to hold. There is always at least one. */
    static <R> JavaRDD<R> journal(Run run, int variants, PartWork<R> work) throws IOException {
        Site site = run.site();
        List<Entry> files = site.storage().list(site.out().child(Journal.FOLDER));
        int parts = (int) (files.stream().mapToLong(Entry::length).sum() / JOURNAL_BYTES_PER_PART) + 1;
        JavaPairRDD<String, byte[]> lines = run.spark()
                .parallelize(files.stream().map(file -> file.location().uri()).collect(Collectors.toList()), parts)
                .flatMap(uri ->
                        Journal.linesOf(site.storage(), Location.ofUri(uri)).iterator())
                .mapToPair(line -> new Tuple2<>(Outcome.keyOf(line), line));
        JavaPairRDD<String, byte[]> shared = parts == 1 ? lines : lines.partitionBy(new HashPartitioner(parts));
        return shared.mapPartitionsWithIndex(
                (part, pairs) -> {
                    Map<String, List<Outcome>> byKey = new TreeMap<>();
                    while (pairs.hasNext()) {
                        Outcome outcome = Outcome.fromJson(pairs.next()._2());
                        byKey.computeIfAbsent(outcome.key(), unused -> new ArrayList<>())
                                .add(outcome);
                    }
                    List<Reconciled> inputs = byKey.values().stream()
                            .map(outcomes -> of(outcomes, site.generation(), variants))
                            .toList();
                    return work.run(part, inputs).iterator();
                },
                false);
    }

    static Reconciled of(List<Outcome> outcomes, int generation, int variants) {
        List<Outcome> newestFirst = outcomes.stream()
                .sorted(Comparator.comparingInt(Outcome::generation)
                        .reversed()
                        .thenComparing(outcome -> outcome.rows().isEmpty())
                        .thenComparing(Reconciled::variantsOf, Comparator.comparing(List::toString))
                        // Twins differ in their times, and every attempt at a part must choose the same one.
                        .thenComparing(Outcome::toJson, Arrays::compare))
                .toList();
        Outcome newest = newestFirst.get(0);
        List<Record> rows = new ArrayList<>();
        Set<Variant> seen = new HashSet<>();
        Record failure = null;
        for (Outcome outcome : newestFirst) {
            Optional<FailureRow> failed = Table.FAILURES.select(outcome.rows()).findFirst();
            List<Variant> own = variantsOf(outcome);
            if (!outcome.stamp().equals(newest.stamp()) || outcome.rows().isEmpty()) {
                break;
            } else if (failed.isPresent()) {
                failure = failure == null && outcome.generation() == generation ? failed.get() : failure;
            } else if (own.isEmpty() ? outcome.equals(newest) && rows.isEmpty() : seen.addAll(own)) {
                rows.addAll(outcome.rows());
            }
        }
        if (failure != null && seen.size() < variants) {
            rows.add(failure);
        }
        Set<String> stale = new HashSet<>();
        outcomes.forEach(outcome -> stale.addAll(outputsOf(outcome.rows())));
        outputsOf(rows).forEach(stale::remove);
        return new Reconciled(newest.key(), newest.stamp(), rows, stale);
    }

    static List<String> outputsOf(List<? extends Record> rows) {
        return Stream.concat(
                        Table.IMAGES.select(rows).map(ImageRow::output),
                        Table.FINGERPRINTS.select(rows).map(FingerprintRow::output))
                .filter(Objects::nonNull)
                .toList();
    }

    private static List<Variant> variantsOf(Outcome outcome) {
        return Table.IMAGES.select(outcome.rows()).map(ImageRow::variant).toList();
    }
}
