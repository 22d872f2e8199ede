package io.wavesift.job;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import io.wavesift.table.Outcome;
import io.wavesift.table.RunFolder;
import io.wavesift.table.RunRecord;
import io.wavesift.table.Table;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Removes what a run wrote, file by file, and leaves whatever else lies in its folder. */
final class OutputRemoval {
    /** The generation in the run.json of a run that is being removed, which can be neither read nor resumed. */
    static final int BEING_REMOVED = 0;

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
    static void removeRun(RunFolder folder, RunRecord record) throws IOException {
        Storage storage = folder.storage();
        folder.write(new RunRecord(
                record.command(),
                record.versions(),
                record.settings(),
                record.inputs(),
                record.started(),
                BEING_REMOVED,
                false,
                Map.of(),
                0));
        Set<String> outputs = outputsInTables(folder, true);
        for (Entry file : storage.list(folder.root().child(Journal.FOLDER))) {
            for (byte[] line : Journal.linesOf(storage, file.location())) {
                outputs.addAll(Reconciled.outputsOf(Outcome.fromJson(line).rows()));
            }
        }
        Predicate<String> planned = planned(folder, record);
        for (String name : OUTPUT_FOLDERS) {
            prune(storage, folder.root().child(name), name, planned.or(outputs::contains));
        }
        removeTables(folder);
        storage.delete(folder.root().child(RunFolder.REPORT));
        storage.delete(folder.root().child(RunFolder.WORK));
    }

    /** Removes what a killed task wrote for an input that has since failed or gone. The tables must be complete. */
    static void removeUnrecorded(RunFolder folder, RunRecord record) throws IOException {
        if (folder.storage().list(folder.root().child(PLANS)).size() > 1) {
            Predicate<String> unrecorded =
                    planned(folder, record).and(Predicate.not(outputsInTables(folder, false)::contains));
            for (String name : OUTPUT_FOLDERS) {
                prune(folder.storage(), folder.root().child(name), name, unrecorded);
            }
        }
    }

    private static Set<String> outputsInTables(RunFolder folder, boolean skipDamaged) throws IOException {
        Set<String> outputs = new HashSet<>();
        for (Table<?> table : List.of(Table.IMAGES, Table.FINGERPRINTS)) {
            for (Location part : folder.parts(table)) {
                try {
                    folder.forEach(table, part, row -> outputs.addAll(Reconciled.outputsOf(List.of(row))));
                } catch (IOException damaged) {
                    if (!skipDamaged) {
                        throw damaged;
                    }
                }
            }
        }
        return outputs;
    }

    /** Whether a path is one that the run's command and format could have given to an input that it took up. */
    private static Predicate<String> planned(RunFolder folder, RunRecord record) throws IOException {
        Set<String> inputs = new HashSet<>();
        for (Entry plan : folder.storage().list(folder.root().child(PLANS))) {
            inputs.addAll(List.of(
                    new String(folder.storage().read(plan.location()), StandardCharsets.UTF_8).split("\0", -1)));
        }
        String format = record.settings().getOrDefault("format", "none");
        String extensions =
                Map.of("auto", "png|tif", "tiff", "tif", "jpeg", "jpg").getOrDefault(format, Pattern.quote(format));
        Pattern output = Pattern.compile(
                (record.command().equals("residual") ? RunFolder.RESIDUALS : RunFolder.DENOISED) + "/(.*)\\.("
                        + (record.command().equals("video") ? "y4m|mkv|mp4|tif|npy" : extensions) + ")",
                Pattern.DOTALL);
        return path -> {
            Matcher named = output.matcher(path);
            return !format.equals("none") && named.matches() && inputs.contains(named.group(1));
        };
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
                && folder.storage().isFile(file)) {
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
