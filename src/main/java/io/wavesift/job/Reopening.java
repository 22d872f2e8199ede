package io.wavesift.job;

import io.wavesift.storage.Location;
import io.wavesift.table.Outcome;
import io.wavesift.table.Rows;
import io.wavesift.table.Rows.FingerprintRow;
import io.wavesift.table.RunFolder;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Turns a finished run's tables back into a journal, so that resuming it is the same as resuming an unfinished one. */
final class Reopening {
    private Reopening() {}

    static void tablesToJournal(Run run, int generation) throws IOException {
        RunFolder folder = run.site().folder();
        folder.storage().delete(folder.root().child(RunFolder.WORK));
        List<String> parts =
                folder.parts(Table.IMAGES).stream().map(Location::name).toList();
        run.each(Run.singly(parts), (desk, names) -> {
            copy(desk.site().folder(), names.get(0), generation);
            return List.of();
        });
    }

    private static void copy(RunFolder folder, String partName, int generation) throws IOException {
        Map<String, List<Record>> byKey = new TreeMap<>();
        for (Table<?> table : Table.PRIMARY) {
            Location part = folder.location(table).child(partName);
            if (!table.equals(Table.FAILURES) && folder.storage().status(part).isPresent()) {
                folder.forEach(
                        table,
                        part,
                        row -> byKey.computeIfAbsent(keyOf(row), unused -> new ArrayList<>())
                                .add(row));
            }
        }
        try (Journal journal = new Journal(folder)) {
            for (Map.Entry<String, List<Record>> rows : byKey.entrySet()) {
                String stamp = Stream.concat(
                                Table.IMAGES
                                        .select(rows.getValue())
                                        .map(image -> image.file().stamp()),
                                Table.FINGERPRINTS.select(rows.getValue()).map(FingerprintRow::stamp))
                        .findFirst()
                        .orElse("");
                journal.add(new Outcome(rows.getKey(), stamp, generation, rows.getValue()));
            }
        }
    }

    private static String keyOf(Record row) {
        return row instanceof FingerprintRow fingerprint
                ? Outcome.cameraKey(fingerprint.camera())
                : ((Rows.OfInput) row).path();
    }
}
