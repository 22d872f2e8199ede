package io.wavesift.job;

import io.wavesift.report.Report;
import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import io.wavesift.table.Outcome;
import io.wavesift.table.RunFolder;
import io.wavesift.table.RunRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.SparkException;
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
        Optional<RunRecord> earlier = OutputCheck.of(job, folder, options.existing());
        Listing listing = listInputs(earlier.isPresent());
        List<Listing.Found> references = listReferences();
        Optional<RunRecord> resumed = earlier.filter(unused -> options.existing() == RunOptions.Existing.RESUME);
        Run run = start(spark.get(), resumed.map(RunRecord::generation).orElse(0) + 1);
        try (Monitor monitor = new Monitor(run, progress)) {
            if (resumed.isEmpty() && earlier.isPresent()) {
                OutputRemoval.removeRun(folder, earlier.get());
            } else if (resumed.isPresent() && resumed.get().finished()) {
                Reopening.tablesToJournal(run, resumed.get().generation());
            }
            Ledger ledger = resumed.isPresent() ? Ledger.read(run, job.variants()) : new Ledger();
            List<Input> inputs = InputNames.assign(listing.found(), references, ledger, storage);
            RunRecord record = begin(run, resumed, inputs, ledger, listing.skipped());
            try {
                job.execute(run, inputs, ledger);
            } finally {
                monitor.awaitStragglers();
            }
            Summaries.Counts counts = Publishing.writeTables(run, job);
            monitor.awaitStragglers();
            finish(record, counts);
            return folder;
        } catch (Exception failure) {
            // Spark's checked exceptions pass through its Java API undeclared.
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            throw new IOException(causeOf(failure), failure);
        }
    }

    private Listing listInputs(boolean hasRunBefore) throws IOException {
        Listing listing = new Listing(storage, job.media(), ownPlaces(), hasRunBefore);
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
        Listing listing = new Listing(storage, job.media(), ownPlaces(), true);
        listing.add(references.url(), false);
        if (listing.found().isEmpty()) {
            throw new IllegalArgumentException("--reference: no " + job.media().noun() + " found in " + references);
        }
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
                Run.localSlots(spark),
                spark.sc().longAccumulator(),
                spark.sc().doubleAccumulator(),
                spark.sc().longAccumulator());
        return new Run(spark, site, new AtomicLong());
    }

    private RunRecord begin(Run run, Optional<RunRecord> resumed, List<Input> inputs, Ledger ledger, long skipped)
            throws IOException {
        Map<String, String> versions = new LinkedHashMap<>();
        String before = resumed.map(record -> record.versions().getOrDefault("wavesift", ""))
                .orElse(Version.current());
        versions.put("wavesift", before.endsWith(Version.current()) ? before : before + ", " + Version.current());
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
                        .orElse(Instant.now().truncatedTo(ChronoUnit.SECONDS).toString()),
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
        if (counts.succeeded() + counts.failed() < record.count("inputs")) {
            throw new IOException("some results are not in " + folder.root()
                    + "; the driver and all executors must see the same folder there");
        }
        OutputRemoval.removeUnrecorded(folder, record);
        Map<String, Long> all = new LinkedHashMap<>(record.counts());
        all.put("succeeded", counts.succeeded());
        all.put("failed", counts.failed());
        RunRecord finished = record.finishedWith(all, Math.round((System.nanoTime() - start) / 1e7) / 100.0);
        Report.write(folder, finished);
        folder.write(finished);
        storage.delete(folder.root().child(RunFolder.WORK));
    }

    /** One line: the first message that is not Spark's wrapping. */
    private static String causeOf(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null && (cause instanceof SparkException || cause instanceof UncheckedIOException)) {
            cause = cause.getCause();
        }
        return Storage.describeWithFile(cause);
    }
}
