package io.wavesift.engine.checkpoint;

import io.wavesift.engine.OutputFiles;
import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import io.wavesift.table.ResultRow;
import io.wavesift.table.RunFolder;
import io.wavesift.table.RunRecord;
import io.wavesift.table.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Removes what a run wrote, file by file, and leaves whatever else lies in its folder. */
public final class OutputCleaner {
    /** The generation in the run.json of a run that is being removed, which can be neither read nor resumed. */
    static final int BEING_REMOVED = 0;

    /** Runs of the first release list their inputs here, each path ended by a NUL, and have no pending entries. */
    private static final String PLANS = RunFolder.WORK + "/plans";

    private OutputCleaner() {}

    /** Removes everything but run.json, which marks the folder as ours until the next run replaces it. */
    public static void removeRun(RunFolder folder, RunRecord run) throws IOException {
        folder.write(run.unfinishedAt(BEING_REMOVED));
        Set<String> outputs = new HashSet<>();
        Set<String> keys = new HashSet<>();
        for (Table<?> table : Table.ALL) {
            for (Location part :
                    ResultRow.class.isAssignableFrom(table.rowType()) ? folder.parts(table) : List.<Location>of()) {
                try {
                    folder.forEach(table, part, row -> outputs.addAll(ResultRow.outputsOf(List.of(row))));
                } catch (IOException damaged) {
                    LoggerFactory.getLogger(OutputCleaner.class).warn("The outputs of a damaged table stay", damaged);
                }
            }
        }
        for (Entry file : Journal.filesOf(folder)) {
            for (byte[] line : Journal.linesOf(folder.storage(), file.location())) {
                JournalEntry entry = JournalEntry.fromJson(line);
                outputs.addAll(ResultRow.outputsOf(entry.rows()));
                keys.add(entry.key());
            }
        }
        removeOutputs(folder, outputs);
        removeUnrecorded(folder, run, keys, Set.of());
        removeTables(folder);
        folder.storage().delete(folder.root().child(RunFolder.REPORT));
        folder.storage().delete(folder.root().child(RunFolder.WORK));
    }

    /**
     * Removes what killed tasks may have written for some keys without recording it. A file of such a name that is older
     * than the journal is the user's, and stays.
     */
    public static void removeUnrecorded(RunFolder folder, RunRecord run, Collection<String> keys, Set<String> recorded)
            throws IOException {
        Storage storage = folder.storage();
        List<Entry> plans = storage.list(folder.root().child(PLANS));
        long since = Stream.concat(plans.stream(), Journal.filesOf(folder).stream())
                .mapToLong(Entry::modified)
                .min()
                .orElse(Long.MAX_VALUE);
        Set<String> all = new HashSet<>(keys);
        for (Entry plan : plans) {
            all.addAll(List.of(new String(storage.read(plan.location()), StandardCharsets.UTF_8).split("\0")));
        }
        Stream<String> names = all.stream().flatMap(key -> run.possibleOutputs(key).stream());
        remove(
                folder,
                names.filter(name -> !recorded.contains(name) && RunFolder.isOutput(name))
                        .toList(),
                since);
        storage.delete(folder.root().child(PLANS));
    }

    public static void removeOutputs(RunFolder folder, Collection<String> outputs) throws IOException {
        remove(folder, outputs.stream().filter(RunFolder::isOutput).toList(), Long.MIN_VALUE);
    }

    static void removeTables(RunFolder folder) throws IOException {
        List<String> parts = new ArrayList<>();
        for (Table<?> table : Table.ALL) {
            folder.parts(table).forEach(part -> parts.add(part.tail(3)));
        }
        remove(folder, parts, Long.MIN_VALUE);
    }

    /** Deletes those of the files that were modified {@code since} then, and the folders that this empties. */
    private static void remove(RunFolder folder, List<String> files, long since) throws IOException {
        Storage storage = folder.storage();
        NavigableSet<Location> deepestFirst =
                new TreeSet<>(Comparator.comparing(Location::encodedPath).reversed());
        for (String name : files) {
            Location file = folder.root().child(name);
            if (OutputFiles.obstacleTo(folder.root(), name) == null
                    && storage.status(file)
                            .filter(entry -> !entry.isFolder() && entry.modified() >= since)
                            .isPresent()) {
                storage.delete(file);
                deepestFirst.add(file.parent());
            }
        }
        for (Location inner = deepestFirst.pollFirst();
                inner != null && !inner.equals(folder.root());
                inner = deepestFirst.pollFirst()) {
            boolean isLink =
                    !storage.real(inner).equals(storage.real(inner.parent()).child(inner.name()));
            if (!isLink && storage.list(inner).isEmpty()) {
                storage.delete(inner);
                deepestFirst.add(inner.parent());
            }
        }
    }
}
