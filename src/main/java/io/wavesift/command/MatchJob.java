package io.wavesift.command;

import io.wavesift.forensics.NoisePattern;
import io.wavesift.forensics.Query;
import io.wavesift.forensics.Residuals;
import io.wavesift.forensics.Score;
import io.wavesift.forensics.Search;
import io.wavesift.image.Box;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import io.wavesift.job.Attempt;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.job.Job;
import io.wavesift.job.Ledger;
import io.wavesift.job.Run;
import io.wavesift.storage.Location;
import io.wavesift.storage.Sha256;
import io.wavesift.table.Rows.FileFacts;
import io.wavesift.table.Rows.FingerprintRow;
import io.wavesift.table.Rows.MatchRow;
import io.wavesift.table.RunFolder;
import io.wavesift.table.RunRecord;
import io.wavesift.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * {@code match}. A task extracts as many queries as fit its heap, each once, and then passes the fingerprints by them
 * one at a time.
 *
 * @param source the folder of a {@code fingerprint} run
 * @param cropsFingerprints whether the fingerprints are full frames of which only the centre square is compared
 */
public record MatchJob(
        Location source,
        List<FingerprintRow> cameras,
        Extraction extraction,
        boolean cropsFingerprints,
        Search search,
        double threshold)
        implements Job, Serializable {

    /** Enough that reading a fingerprint costs less than scoring the queries against it. */
    private static final int MOST_QUERIES_AT_ONCE = 16;

    private static final int CLEAN_UP_BYTES_PER_PIXEL = 24;

    /** An extracted query and its rows so far. */
    private record Pending(Input input, Query query, FileFacts file, List<Record> rows) {}

    /**
     * Reads a fingerprint run, whose settings the match takes over.
     *
     * @param given the extraction's flags that the user gave; any that contradicts the run is refused
     */
    public static MatchJob of(RunFolder fingerprints, Map<String, String> given, Search search, double threshold)
            throws IOException {
        Location root = fingerprints.root();
        RunRecord record = fingerprints
                .record()
                .filter(run -> run.command().equals("fingerprint"))
                .orElseThrow(() -> new IllegalArgumentException(
                        "--fingerprints: " + root + " is not the -o folder of a fingerprint run"));
        if (!record.finished()) {
            throw new IllegalArgumentException("the fingerprint run in " + root + " did not finish; resume it first");
        }
        List<FingerprintRow> cameras = fingerprints.read(Table.FINGERPRINTS).stream()
                .sorted(Comparator.comparing(FingerprintRow::camera))
                .toList();
        if (cameras.isEmpty()) {
            throw new IllegalArgumentException(root + " holds no fingerprints");
        }
        Extraction stored = Extraction.of(record.settings());
        boolean cropsHere = stored.crop() == 0 && given.containsKey("crop");
        given.forEach((name, value) -> {
            String theirs = record.settings().get(name.replace('-', '_'));
            if (!(name.equals("crop") && cropsHere) && !isSame(value, theirs)) {
                throw new IllegalArgumentException("--" + name + " " + value
                        + " conflicts with the fingerprints, which were made "
                        + (theirs == null ? "without --" + name : "with --" + name + " " + theirs) + "; leave it out");
            }
        });
        if (search == Search.CROP && stored.crop() > 0) {
            throw new IllegalArgumentException(
                    "--search crop needs full-frame fingerprints, and these were made with --crop " + stored.crop());
        }
        int crop = cropsHere ? Integer.parseInt(given.getOrDefault("crop", "0")) : stored.crop();
        return new MatchJob(
                root,
                cameras,
                new Extraction(stored.method(), stored.sigma(), crop),
                cropsHere && search != Search.CROP,
                search,
                threshold);
    }

    private static boolean isSame(String mine, @Nullable String theirs) {
        try {
            return theirs != null
                    && (mine.equalsIgnoreCase(theirs) || Double.parseDouble(mine) == Double.parseDouble(theirs));
        } catch (NumberFormatException notNumbers) {
            return false;
        }
    }

    @Override
    public String command() {
        return "match";
    }

    @Override
    public Map<String, String> settings() {
        String all = cameras.stream()
                .map(camera -> camera.camera() + "\0" + camera.sha256())
                .collect(Collectors.joining("\0"));
        return extraction
                .settings()
                .put("search", search)
                .put("threshold", threshold)
                .put("fingerprints", source)
                .put("fingerprints-sha256", "sha256:" + Sha256.of(all))
                .toMap();
    }

    @Override
    public List<Table<?>> ownTables() {
        return List.of(Table.MATCHES);
    }

    @Override
    public List<Location> sources() {
        return List.of(source);
    }

    @Override
    public void execute(Run run, List<Input> inputs, Ledger ledger) {
        List<Input> queries = inputs.stream()
                .filter(input -> !ledger.has(input, extraction.variant()))
                .toList();
        run.plannedItems().set(queries.size());
        if (queries.isEmpty()) {
            return;
        }
        String scratch = run.site().scratch("spectra-" + UUID.randomUUID());
        List<StoredFingerprint> stored =
                run.each(Run.singly(cameras), (desk, one) -> List.of(prepare(desk, one.get(0), scratch)));
        long largest =
                stored.stream().mapToLong(camera -> camera.part().count()).max().orElseThrow();
        run.each(run.batches(queries, Input::cost), (desk, batch) -> {
            List<Pending> pending = new ArrayList<>();
            long held = 0;
            for (Input input : batch) {
                Attempt<Pending> attempt = Attempt.of(() -> extract(desk, input, largest));
                Pending query = attempt.value();
                if (query == null) {
                    desk.fail(input, attempt);
                    continue;
                }
                pending.add(query);
                held += query.query.heapBytes(largest);
                if (pending.size() == MOST_QUERIES_AT_ONCE || held > desk.site().heapPerTask() / 4) {
                    score(desk, pending, stored);
                    held = 0;
                }
            }
            score(desk, pending, stored);
            return List.of();
        });
    }

    private StoredFingerprint prepare(Desk desk, FingerprintRow camera, String scratch) throws IOException {
        ImageShape shape = ImageShape.still(camera.width(), camera.height(), 1, false, SampleType.FLOAT32);
        boolean canCrop = cropsFingerprints && Math.min(shape.width(), shape.height()) >= extraction.crop();
        String power = scratch + "/" + UUID.randomUUID() + ".npy";
        StoredFingerprint stored = new StoredFingerprint(
                camera,
                source.child(camera.output()),
                canCrop ? extraction.centre(shape, false) : shape.whole(),
                desk.site().out().child(power));
        stored.prepare(desk, power);
        return stored;
    }

    private Pending extract(Desk desk, Input input, long largestFingerprint) throws IOException {
        Extraction.Extracted extracted =
                extraction.extract(desk, input, null, search != Search.NONE, CLEAN_UP_BYTES_PER_PIXEL);
        Residuals.prepareQuery(extracted.residual(), extracted.luma(), desk.workspace());
        desk.workspace().recycle(extracted.luma());
        FileFacts file =
                Table.IMAGES.select(extracted.rows()).findFirst().orElseThrow().file();
        Query query = new Query(extracted.residual(), search, extraction.crop());
        long compared = search == Search.CROP
                ? largestFingerprint
                : extracted.residual().box().count();
        desk.site()
                .requireHeap(
                        query.heapBytes(largestFingerprint) + compared * CLEAN_UP_BYTES_PER_PIXEL,
                        "scoring it",
                        ", or use --crop");
        return new Pending(input, query, file, new ArrayList<>(extracted.rows()));
    }

    /** Scores and records the pending queries, and forgets them. */
    private void score(Desk desk, List<Pending> pending, List<StoredFingerprint> stored) throws IOException {
        for (StoredFingerprint camera : stored) {
            NoisePattern fingerprint = null;
            for (Pending query : pending) {
                String obstacle = obstacle(query, camera);
                if (obstacle == null) {
                    desk.workspace().prepareFor(camera.part());
                    fingerprint = fingerprint != null ? fingerprint : camera.load(desk.storage());
                    obstacle = fingerprint.isBlank()
                            ? "the fingerprint is blank: its references had no usable pixels"
                            : null;
                }
                query.rows.add(
                        obstacle == null && fingerprint != null
                                ? row(query, camera, query.query.score(fingerprint, desk.workspace()))
                                : new MatchRow(
                                        query.input.path(),
                                        camera.row().camera(),
                                        null,
                                        null,
                                        null,
                                        null,
                                        null,
                                        null,
                                        false,
                                        obstacle));
            }
        }
        for (Pending query : pending) {
            desk.finish(query.input, Attempt.succeeded(query.rows));
        }
        pending.clear();
    }

    private @Nullable String obstacle(Pending query, StoredFingerprint camera) {
        FileFacts file = query.file;
        Box part = camera.part();
        if (query.query.fits(part.width(), part.height())) {
            return query.query.isBlank() ? "the picture is blank: it has no noise to compare" : null;
        }
        boolean turned = file.width() == part.height() && file.height() == part.width();
        boolean smaller = Math.max(file.width(), file.height()) <= Math.max(part.width(), part.height())
                && Math.min(file.width(), file.height()) <= Math.min(part.width(), part.height());
        return "sizes differ: the picture is " + file.width() + "×" + file.height() + " and the fingerprint "
                + part.width() + "×" + part.height()
                + (turned ? "; try --search rotation" : smaller ? "; if it was cropped, try --search crop" : "");
    }

    private MatchRow row(Pending query, StoredFingerprint camera, Score score) {
        // A search slides only the query's centre square, but the offset reported is the whole picture's.
        boolean slidesSquare = search == Search.CROP && extraction.crop() > 0;
        boolean sideways = score.rotation() % 180 != 0;
        int width = sideways ? query.file.height() : query.file.width();
        int height = sideways ? query.file.width() : query.file.height();
        return new MatchRow(
                query.input.path(),
                camera.row().camera(),
                score.pce(),
                score.ncc(),
                score.pValue(),
                score.rotation(),
                score.shiftX() - (slidesSquare ? (width - extraction.crop()) / 2 : 0),
                score.shiftY() - (slidesSquare ? (height - extraction.crop()) / 2 : 0),
                score.pce() > threshold,
                null);
    }
}
