package io.wavesift.pipeline.forensics;

import io.wavesift.engine.Driver;
import io.wavesift.engine.InputLoop;
import io.wavesift.engine.Summary;
import io.wavesift.engine.TaskScope;
import io.wavesift.engine.checkpoint.ResumePlan;
import io.wavesift.engine.input.Batches;
import io.wavesift.engine.input.Input;
import io.wavesift.engine.input.WorkItem;
import io.wavesift.forensics.Query;
import io.wavesift.forensics.Residuals;
import io.wavesift.forensics.Score;
import io.wavesift.forensics.Search;
import io.wavesift.image.Box;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import io.wavesift.image.Workspace;
import io.wavesift.io.BadInputException;
import io.wavesift.pipeline.common.Bounds;
import io.wavesift.pipeline.common.ImagePipeline;
import io.wavesift.pipeline.common.ImageSummary;
import io.wavesift.storage.Location;
import io.wavesift.table.Rows.FileFacts;
import io.wavesift.table.Rows.FingerprintRow;
import io.wavesift.table.Rows.MatchRow;
import io.wavesift.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * {@code match}: a task extracts as many queries as fit its heap, each once, and then passes the fingerprints by them
 * one at a time.
 *
 * @param crop the side of the centre square that is compared; null for that of the fingerprints, if they have one
 */
public record MatchPipeline(
        FingerprintSet fingerprints, @Nullable Integer crop, Search search, double threshold)
        implements ImagePipeline, Serializable {
    /** Enough that reading a fingerprint costs less than scoring the queries against it. */
    private static final int MOST_QUERIES_AT_ONCE = 16;

    private static final int CLEAN_UP_BYTES_PER_PIXEL = 24;

    /** An extracted query and its rows so far. */
    private record Pending(Input input, Query query, FileFacts file, List<Record> rows) implements WorkItem {}

    /** Refuses settings that are out of range or contradict the fingerprints. */
    public MatchPipeline {
        Bounds.requireNotNegative("--threshold", threshold);
        Bounds.requireAtLeast(Query.SMALLEST_SIDE, "--crop", crop);
        Integer stored = fingerprints.extractor().crop();
        if (stored != null && crop != null) {
            fingerprints.requireMadeWith("crop", crop.toString());
        }
        if (stored != null && search == Search.CROP) {
            throw new IllegalArgumentException(
                    "--search crop needs full-frame fingerprints, and these were made with --crop " + stored);
        }
        crop = stored != null ? stored : crop;
    }

    @Override
    public void run(Driver driver, ResumePlan plan) {
        List<Input> queries = plan.unfinished();
        if (queries.isEmpty()) {
            return;
        }
        ResidualExtractor extractor = extractor();
        String scratch = driver.context().scratch("spectra-" + UUID.randomUUID());
        List<StoredFingerprint> cameras = driver.collect(
                Batches.ofSize(1, fingerprints.cameras()),
                (task, one) -> List.of(StoredFingerprint.prepare(
                        task.context(), fingerprints.folder(), one.get(0), comparedPart(one.get(0)), scratch)));
        long largest = cameras.stream()
                .mapToLong(camera -> camera.part().count())
                .max()
                .orElseThrow();
        driver.startProgress(queries.size());
        driver.execute(driver.batches(queries), (task, batch) -> {
            List<Pending> pending = new ArrayList<>();
            InputLoop.run(task, batch, input -> extract(task, extractor, input, largest), (input, query) -> {
                pending.add(query);
                long held = pending.stream()
                        .mapToLong(one -> one.query.heapBytes(largest))
                        .sum();
                if (pending.size() == MOST_QUERIES_AT_ONCE
                        || held > task.context().heapPerTask() / 4) {
                    scoreAndRecord(task, pending, cameras);
                    pending.clear();
                }
            });
            scoreAndRecord(task, pending, cameras);
        });
    }

    /** A search of offsets needs the whole fingerprint, and one that is smaller than the crop fits no query anyway. */
    private Box comparedPart(FingerprintRow camera) throws BadInputException {
        ImageShape shape = ImageShape.still(camera.width(), camera.height(), 1, false, SampleType.FLOAT32);
        boolean isCropped = crop != null && search != Search.CROP && Math.min(shape.width(), shape.height()) >= crop;
        return isCropped ? extractor().centre(shape, false) : shape.whole();
    }

    private Pending extract(TaskScope task, ResidualExtractor extractor, Input input, long largestFingerprint)
            throws IOException {
        ResidualExtractor.Extracted extracted =
                extractor.extract(task, input, null, search != Search.NONE, CLEAN_UP_BYTES_PER_PIXEL);
        Residuals.prepareQuery(extracted.residual(), extracted.luma(), task.workspace());
        task.workspace().recycle(extracted.luma());
        Query query = new Query(extracted.residual(), search, Objects.requireNonNullElse(crop, 0));
        long compared = search == Search.CROP
                ? largestFingerprint
                : extracted.residual().box().count();
        task.context()
                .requireHeap(
                        query.heapBytes(largestFingerprint) + compared * CLEAN_UP_BYTES_PER_PIXEL,
                        "scoring it",
                        ", or use --crop");
        return new Pending(input, query, extracted.file(), new ArrayList<>(extracted.rows()));
    }

    private void scoreAndRecord(TaskScope task, List<Pending> queries, List<StoredFingerprint> cameras)
            throws IOException {
        List<Pending> left = queries;
        for (StoredFingerprint camera : cameras) {
            StoredFingerprint.Reader fingerprint = camera.new Reader(task.storage());
            left = InputLoop.map(task, left, pending -> {
                pending.rows.add(compare(pending, camera, fingerprint, task.workspace()));
                return pending;
            });
        }
        for (Pending pending : left) {
            task.finish(pending, pending.rows);
        }
    }

    private MatchRow compare(
            Pending pending, StoredFingerprint camera, StoredFingerprint.Reader fingerprint, Workspace workspace)
            throws IOException {
        String path = pending.input.path();
        String name = camera.row().camera();
        if (!pending.query.fits(camera.part().width(), camera.part().height())) {
            return MatchRow.uncompared(path, name, sizesDiffer(pending.file, camera.part()));
        } else if (pending.query.isBlank()) {
            return MatchRow.uncompared(path, name, "the picture is blank: it has no noise to compare");
        }
        workspace.prepareFor(camera.part());
        if (fingerprint.get().isBlank()) {
            return MatchRow.uncompared(path, name, "the fingerprint is blank: its references had no usable pixels");
        }
        Score score = pending.query.score(fingerprint.get(), workspace);
        // A search slides only the query's centre square, but the offset reported is the whole picture's.
        boolean sideways = score.rotation() % 180 != 0;
        int shiftX = score.shiftX() - marginOfSquare(sideways ? pending.file.height() : pending.file.width());
        int shiftY = score.shiftY() - marginOfSquare(sideways ? pending.file.width() : pending.file.height());
        return new MatchRow(
                path,
                name,
                score.pce(),
                score.ncc(),
                score.pValue(),
                score.rotation(),
                shiftX,
                shiftY,
                score.pce() > threshold,
                null);
    }

    private int marginOfSquare(int length) {
        return search == Search.CROP && crop != null ? (length - crop) / 2 : 0;
    }

    private static String sizesDiffer(FileFacts file, Box part) {
        boolean turned = file.width() == part.height() && file.height() == part.width();
        boolean smaller = Math.max(file.width(), file.height()) <= Math.max(part.width(), part.height())
                && Math.min(file.width(), file.height()) <= Math.min(part.width(), part.height());
        return "sizes differ: the picture is " + file.width() + "×" + file.height() + " and the fingerprint "
                + part.width() + "×" + part.height()
                + (turned ? "; try --search rotation" : smaller ? "; if it was cropped, try --search crop" : "");
    }

    private ResidualExtractor extractor() {
        ResidualExtractor stored = fingerprints.extractor();
        return new ResidualExtractor(stored.method(), stored.sigma(), crop);
    }

    @Override
    public String command() {
        return "match";
    }

    @Override
    public Map<String, String> settings() {
        return extractor()
                .settings()
                .put("search", search)
                .put("threshold", threshold)
                .put("fingerprints", fingerprints.folder())
                .put("fingerprints-sha256", "sha256:" + fingerprints.sha256())
                .toMap();
    }

    @Override
    public List<Table<?>> ownTables() {
        return List.of(Table.MATCHES);
    }

    @Override
    public List<Summary<?, ?>> summaries() {
        return List.of(new ImageSummary(), new MatchSummary());
    }

    @Override
    public List<Location> sources() {
        return List.of(fingerprints.folder());
    }
}
