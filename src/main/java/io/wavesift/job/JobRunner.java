package io.wavesift.job;

import io.wavesift.report.Report;
import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.OutputException;
import io.wavesift.storage.Storage;
import io.wavesift.table.Outcome;
import io.wavesift.table.RunFolder;
import io.wavesift.table.RunRecord;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Takes a job from its inputs to a finished folder. While run.json says that the run is unfinished the journal is the
 * truth, and after that the tables are; so the driver may die at any point.
 *
 * <p>A user's mistake is an {@link IllegalArgumentException}, thrown before anything is changed.
 */
public final class JobRunner {
    private final Job job;
    private final RunOptions options;
    private final RunFolder folder;
    private final Storage storage;
    private final long start = System.nanoTime();

    public JobRunner(Job job, RunOptions options, Storage storage) throws IOException {
        this.job = job;
        this.options = options;
        this.storage = storage;
        folder = new RunFolder(storage, storage.locate(options.out()));
    }

    /** Runs the job. Spark is asked for only once the inputs and the output have been checked. */
    public RunFolder run(Supplier<JavaSparkContext> spark, Consumer<Progress> progress) throws IOException {
        Optional<RunRecord> earlier = checkedOutput();
        Listing listing = listInputs();
        List<Listing.Found> references = listReferences();
        Optional<RunRecord> resumed = earlier.filter(unused -> options.existing() == RunOptions.Existing.RESUME);
        Run run = start(spark.get(), resumed.map(RunRecord::generation).orElse(0) + 1);
        try (Monitor monitor = new Monitor(run, progress)) {
            if (resumed.isEmpty() && earlier.isPresent()) {
                OutputRemoval.removeRun(folder);
            } else if (resumed.isPresent() && resumed.get().finished()) {
                Reopening.tablesToJournal(run, resumed.get().generation());
            }
            Ledger ledger = resumed.isPresent() ? Ledger.read(run, job.variants()) : new Ledger();
            List<Input> inputs = InputNames.assign(listing.found(), references, ledger, storage);
            RunRecord record = begin(run, resumed, inputs, ledger, listing.skipped());
            job.execute(run, inputs, ledger);
            monitor.awaitStragglers();
            Summaries.Counts counts = Publishing.writeTables(run, job);
            monitor.awaitStragglers();
            finish(record, counts);
            return folder;
        } catch (Exception failure) {
            // Spark's checked exception passes through its Java API undeclared.
            throw new IOException(causeOf(failure), failure);
        }
    }

    private Optional<RunRecord> checkedOutput() throws IOException {
        Location out = folder.root();
        if (storage.status(out).filter(entry -> !entry.isFolder()).isPresent()) {
            throw new IllegalArgumentException("-o " + out + " is a file, not a folder");
        }
        for (Location source : job.sources()) {
            if (storage.real(source).equals(storage.real(out))) {
                throw new IllegalArgumentException("this run reads " + source + "; choose another -o");
            }
        }
        Optional<RunRecord> earlier = folder.record();
        List<String> held = storage.status(out).isEmpty()
                ? List.of()
                : storage.list(out).stream()
                        .map(entry -> entry.location().name())
                        .toList();
        if (!held.isEmpty() && options.existing() == RunOptions.Existing.REFUSE) {
            throw new IllegalArgumentException(
                    out + " is not empty; add --resume to go on, or --overwrite to start again");
        }
        for (String name : List.of(RunFolder.RECORD, RunFolder.REPORT, RunFolder.WORK)) {
            if (earlier.isEmpty() && held.contains(name) && !holdsOnlyPartialFiles(out.child(name))) {
                throw new IllegalArgumentException(out.child(name) + " was not written by Wavesift; choose another -o");
            }
        }
        if (earlier.isPresent() && options.existing() == RunOptions.Existing.RESUME) {
            requireSameSettings(earlier.get());
        }
        return earlier;
    }

    /** What a driver leaves that died while writing its first run.json. */
    private boolean holdsOnlyPartialFiles(Location place) throws IOException {
        return place.name().equals(RunFolder.WORK)
                && storage.list(place).stream()
                        .allMatch(entry -> entry.location().name().equals("partial"));
    }

    private void requireSameSettings(RunRecord earlier) {
        List<String> differences = new ArrayList<>();
        if (!earlier.command().equals(job.command())) {
            differences.add("it was a " + earlier.command() + " run, not " + job.command());
        } else {
            Set<String> names = new LinkedHashSet<>(earlier.settings().keySet());
            names.addAll(job.settings().keySet());
            for (String name : names) {
                String before = earlier.settings().getOrDefault(name, "not set");
                String now = job.settings().getOrDefault(name, "not set");
                if (!before.equals(now)) {
                    differences.add(name.replace('_', '-') + " was " + before + " and is now " + now);
                }
            }
        }
        if (!differences.isEmpty()) {
            throw new IllegalArgumentException(
                    "cannot resume " + folder.root() + ": " + String.join("; ", differences));
        }
    }

    private Listing listInputs() throws IOException {
        Listing listing = new Listing(storage, job.media(), ownPlaces());
        for (String input : options.inputs()) {
            listing.add(input, false);
        }
        for (String input : options.listed()) {
            listing.add(input, true);
        }
        if (listing.found().isEmpty()) {
            throw new IllegalArgumentException("no " + job.media().noun() + " found in "
                    + (options.inputs().isEmpty() ? "the list" : String.join(", ", options.inputs()))
                    + (listing.skipped() > 0 ? " (" + listing.skipped() + " other files skipped)" : ""));
        }
        return listing;
    }

    private @Nullable List<Listing.Found> listReferences() throws IOException {
        Location references = job.references();
        if (references == null) {
            return null;
        }
        Entry entry = storage.status(references)
                .orElseThrow(() -> new IllegalArgumentException("--reference: no such folder: " + references));
        if (!entry.isFolder()) {
            return List.of(new Listing.Found("", entry), new Listing.Found(references.name(), entry));
        }
        Listing listing = new Listing(storage, job.media(), ownPlaces());
        listing.add(references.url(), false);
        return listing.found();
    }

    private List<Location> ownPlaces() throws IOException {
        return RunFolder.NAMES.stream().map(storage.real(folder.root())::child).toList();
    }

    private Run start(JavaSparkContext spark, int generation) {
        Site site = new Site(
                spark.broadcast(new SerializableConfiguration(storage.configuration())),
                folder.root(),
                generation,
                spark.isLocal() ? spark.defaultParallelism() : 0,
                spark.sc().longAccumulator(),
                spark.sc().doubleAccumulator(),
                spark.sc().longAccumulator());
        return new Run(spark, site, new AtomicLong());
    }

    private RunRecord begin(Run run, Optional<RunRecord> resumed, List<Input> inputs, Ledger ledger, long skipped)
            throws IOException {
        Map<String, String> versions = new LinkedHashMap<>();
        versions.put("wavesift", Version.current());
        versions.put("spark", run.spark().version());
        versions.put("java", System.getProperty("java.version"));
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("inputs", (long) inputs.size());
        counts.put("skipped", skipped);
        counts.put(
                "resumed",
                inputs.stream()
                        .filter(input -> ledger.has(input.path(), input.stamp()))
                        .count());
        RunRecord record = new RunRecord(
                job.command(),
                versions,
                job.settings(),
                options.inputs().stream().limit(100).toList(),
                resumed.map(RunRecord::started)
                        .orElse(Instant.now()
                                .truncatedTo(java.time.temporal.ChronoUnit.SECONDS)
                                .toString()),
                run.site().generation(),
                false,
                counts,
                0);
        folder.write(record);
        storage.delete(folder.root().child(RunFolder.REPORT));
        storage.delete(folder.root().child(RunFolder.WORK + "/scratch"));
        OutputRemoval.recordPlan(folder, record.generation(), inputs);
        try (Journal journal = new Journal(folder)) {

            for (String key : ledger.withoutOutput()) {
                journal.add(Outcome.withdrawal(key, record.generation()));
            }
        }
        return record;
    }

    private void finish(RunRecord record, Summaries.Counts counts) throws IOException {
        Map<String, Long> all = new LinkedHashMap<>(record.counts());
        all.put("succeeded", counts.succeeded());
        all.put("failed", counts.failed());
        RunRecord finished = record.finishedWith(all, Math.round((System.nanoTime() - start) / 1e7) / 100.0);
        Report.write(folder, finished);
        folder.write(finished);
        storage.delete(folder.root().child(RunFolder.WORK));
    }

    /** One line: what an executor could not write, else the innermost message. */
    private static String causeOf(Throwable failure) {
        Throwable cause = failure;
        while (!(cause instanceof OutputException) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        return Storage.describe(cause);
    }
}
