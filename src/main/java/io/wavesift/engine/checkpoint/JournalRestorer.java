package io.wavesift.engine.checkpoint;

import io.wavesift.engine.Driver;
import io.wavesift.engine.TaskScope;
import io.wavesift.engine.input.Batches;
import io.wavesift.storage.Location;
import io.wavesift.table.KeyedRow;
import io.wavesift.table.ResultRow;
import io.wavesift.table.Rows.FailureRow;
import io.wavesift.table.RunFolder;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Turns a finished run's tables back into a journal, so that resuming it is the same as resuming an unfinished one. */
public final class JournalRestorer {
    private JournalRestorer() {}

    public static void restore(Driver driver, List<Table<?>> tables, int generation) throws IOException {
        RunFolder folder = driver.context().folder();
        folder.storage().delete(folder.root().child(RunFolder.WORK));
        Set<String> parts = new TreeSet<>();
        for (Table<?> table : tables) {
            folder.parts(table).forEach(part -> parts.add(part.name()));
        }
        driver.execute(
                Batches.ofSize(1, List.copyOf(parts)),
                (task, names) -> restorePart(task, tables, names.get(0), generation));
    }

    private static void restorePart(TaskScope task, List<Table<?>> tables, String name, int generation)
            throws IOException {
        RunFolder folder = task.context().folder();
        Map<String, List<Record>> byKey = new TreeMap<>();
        for (Table<?> table : tables) {
            Location part = folder.location(table).child(name);
            if (folder.storage().status(part).isPresent()) {
                folder.forEach(
                        table,
                        part,
                        row -> byKey.computeIfAbsent(((KeyedRow) row).key(), unused -> new ArrayList<>())
                                .add(row));
            }
        }
        for (Map.Entry<String, List<Record>> rows : byKey.entrySet()) {
            String stamp = rows.getValue().stream()
                    .filter(ResultRow.class::isInstance)
                    .map(row -> ((ResultRow) row).stamp())
                    .findFirst()
                    .orElse("");
            // An entry is a result or a failure, and an input with several variants may have both.
            Map<Boolean, List<Record>> kinds =
                    rows.getValue().stream().collect(Collectors.groupingBy(FailureRow.class::isInstance));
            for (List<Record> ofOneKind : kinds.values()) {
                task.journal().add(List.of(new JournalEntry(rows.getKey(), stamp, generation, ofOneKind)));
            }
        }
    }
}
