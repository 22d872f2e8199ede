package io.wavesift.job;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import io.wavesift.table.Outcome;
import io.wavesift.table.RunFolder;
import io.wavesift.table.Table;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Removes what a run wrote, file by file, and leaves whatever else lies in its folder. */
final class OutputRemoval {
    /** The inputs that a generation took up. A killed task may have written their outputs without recording them. */
    private static final String PLANS = RunFolder.WORK + "/plans";

    private static final List<String> OUTPUT_FOLDERS =
            List.of(RunFolder.DENOISED, RunFolder.RESIDUALS, RunFolder.FINGERPRINTS);

    private OutputRemoval() {}

    static void recordPlan(RunFolder folder, int generation, List<Input> inputs) throws IOException {
        folder.write(PLANS + "/" + generation, out -> {
            OutputStream buffered = new BufferedOutputStream(out);
            for (Input input : inputs) {
                buffered.write((input.path() + "\0").getBytes(StandardCharsets.UTF_8));
            }
            buffered.flush();
        });
    }

    /** Everything but run.json, which marks the folder as ours until the next run replaces it. */
    static void removeRun(RunFolder folder) throws IOException {
        Storage storage = folder.storage();
        Set<String> outputs = new HashSet<>();
        folder.forEach(Table.IMAGES, row -> outputs.addAll(Reconciled.outputsOf(List.of(row))));
        folder.forEach(Table.FINGERPRINTS, row -> outputs.add(row.output()));
        for (Entry file : storage.list(folder.root().child(Journal.FOLDER))) {
            for (byte[] line : Journal.linesOf(storage, file.location())) {
                outputs.addAll(Reconciled.outputsOf(Outcome.fromJson(line).rows()));
            }
        }
        Set<String> planned = new HashSet<>();
        for (Entry plan : storage.list(folder.root().child(PLANS))) {
            planned.addAll(List.of(new String(storage.read(plan.location()), StandardCharsets.UTF_8).split("\0", -1)));
        }
        for (String name : OUTPUT_FOLDERS) {
            prune(
                    storage,
                    folder.root().child(name),
                    name,
                    path -> outputs.contains(path)
                            || planned.contains(
                                    path.substring(name.length() + 1).replaceFirst("\\.[a-z0-9]+$", "")));
        }
        removeTables(folder);
        storage.delete(folder.root().child(RunFolder.REPORT));
        storage.delete(folder.root().child(RunFolder.WORK));
    }

    static void removeTables(RunFolder folder) throws IOException {
        Set<String> parts = new HashSet<>();
        for (Table<?> table : Table.ALL) {
            folder.parts(table).forEach(part -> parts.add(part.tail(3)));
        }
        prune(folder.storage(), folder.root().child(RunFolder.TABLES), RunFolder.TABLES, parts::contains);
    }

    /** The name comes from a table, which anyone may have edited: it must lie in an output folder. */
    static void removeOutput(RunFolder folder, String output) throws IOException {
        List<String> names = List.of(output.split("/", -1));
        Location file = folder.root().child(output);
        if (OUTPUT_FOLDERS.contains(names.get(0))
                && !names.contains("..")
                && folder.storage()
                        .status(file)
                        .filter(entry -> !entry.isFolder())
                        .isPresent()) {
            folder.storage().delete(file);
        }
    }

    /** Deletes the files that are ours and the folders that this empties. Returns whether the folder went. */
    private static boolean prune(Storage storage, Location folder, String relative, Predicate<String> isOurs)
            throws IOException {
        List<Entry> entries =
                storage.status(folder).filter(Entry::isFolder).isPresent() ? storage.list(folder) : List.of();
        int removed = 0;
        for (Entry entry : entries) {
            String path = relative + "/" + entry.location().name();
            if (entry.isFolder()) {
                boolean isLink = !storage.real(entry.location()).parent().equals(storage.real(folder));
                removed += !isLink && prune(storage, entry.location(), path, isOurs) ? 1 : 0;
            } else if (isOurs.test(path)) {
                storage.delete(entry.location());
                removed++;
            }
        }
        boolean emptied = removed > 0 && removed == entries.size();
        if (emptied) {
            storage.delete(folder);
        }
        return emptied;
    }
}
