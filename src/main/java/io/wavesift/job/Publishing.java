package io.wavesift.job;

import io.wavesift.storage.Location;
import io.wavesift.table.CameraScores;
import io.wavesift.table.Rows.MatchRow;
import io.wavesift.table.RunFolder;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/** Writes the tables from the journal. If it is interrupted the journal is still whole, and it simply runs again. */
final class Publishing {
    private Publishing() {}

    static Summaries.Counts writeTables(Run run, Job job) throws IOException {
        Site site = run.site();
        RunFolder folder = site.folder();
        OutputRemoval.removeTables(folder);
        List<Table<?>> tables =
                Stream.concat(Table.COMMON.stream(), job.ownTables().stream()).toList();
        JavaPairRDD<String, double[][]> values =
                JavaPairRDD.fromJavaRDD(Reconciled.journal(run, job.variants(), (part, inputs) -> {
                    List<Record> rows = inputs.stream()
                            .flatMap(input -> input.rows().stream())
                            .toList();
                    for (Table<?> table : tables) {
                        site.folder().write(table, part, rows);
                    }
                    for (Reconciled input : inputs) {
                        for (String output : input.staleOutputs()) {
                            OutputRemoval.removeOutput(site.folder(), output);
                        }
                    }
                    return Summaries.valuesOf(inputs);
                }));
        // One share needs no shuffle, which a small run would notice.
        JavaPairRDD<String, Iterable<double[][]>> grouped = values.getNumPartitions() == 1
                ? values.mapValues(share -> List.<double[][]>of(share))
                : values.groupByKey(Math.min(values.getNumPartitions(), run.cores()));
        List<Record> summaries =
                grouped.map(group -> Parcel.of(Summaries.summarise(group._1(), group._2()))).collect().stream()
                        .map(Parcel::open)
                        .sorted(Comparator.comparing(Record::toString))
                        .toList();
        folder.write(Table.SUMMARY, 0, summaries);
        folder.write(Table.SUBBAND_SUMMARY, 0, summaries);
        if (tables.contains(Table.MATCHES)) {
            CameraScores.write(folder, scoresByCamera(run));
        }
        return summaries.stream()
                .filter(Summaries.Counts.class::isInstance)
                .map(Summaries.Counts.class::cast)
                .findFirst()
                .orElseThrow();
    }

    private static List<CameraScores> scoresByCamera(Run run) throws IOException {
        Site site = run.site();
        List<Location> parts = site.folder().parts(Table.MATCHES);
        JavaPairRDD<String, Parcel<CameraScores>> scores = run.distribute(Run.singly(parts))
                .flatMapToPair(part -> {
                    List<MatchRow> pairs = new ArrayList<>();
                    site.folder().forEach(Table.MATCHES, part.open().get(0), pairs::add);
                    return CameraScores.of(pairs).stream()
                            .map(camera -> new Tuple2<>(camera.counts().camera(), Parcel.of(camera)))
                            .iterator();
                });
        if (parts.size() > 1) {
            scores = scores.reduceByKey(
                    (a, b) -> Parcel.of(a.open().merged(b.open())), Math.min(parts.size(), run.cores()));
        }
        return scores.values().collect().stream().map(Parcel::open).toList();
    }
}
