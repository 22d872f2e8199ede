package io.wavesift.command;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Picture;
import io.wavesift.image.Box;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.image.SampleType;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.job.Attempt;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.job.Ledger;
import io.wavesift.job.Run;
import io.wavesift.job.Site;
import io.wavesift.sheet.InputRows;
import io.wavesift.sheet.Opener;
import io.wavesift.sheet.Original;
import io.wavesift.sheet.Outputs;
import io.wavesift.sheet.Scratch;
import io.wavesift.sheet.Sheet;
import io.wavesift.sheet.SheetResult;
import io.wavesift.sheet.TiledInput;
import io.wavesift.sheet.TiledRun;
import io.wavesift.sheet.Tiling;
import io.wavesift.storage.Entry;
import io.wavesift.storage.Storage;
import io.wavesift.tile.TileGrid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One picture under one treatment: done whole if it is small enough, else prepared for tiles. */
record PictureTask(Input input, Treatment treatment, long samples) implements TiledInput.Preparation {
    /** Runs every treatment on every input that the ledger lacks. */
    static void executeAll(Run run, List<Input> inputs, List<? extends Treatment> treatments, Ledger ledger)
            throws IOException {
        List<PictureTask> tasks = new ArrayList<>();
        for (Input input : inputs) {
            treatments.stream()
                    .filter(treatment -> !ledger.has(input, treatment.variant()))
                    .forEach(treatment -> tasks.add(new PictureTask(input, treatment, 0)));
        }
        run.plannedItems().set(tasks.size());
        List<PictureTask> large = run.each(run.batches(tasks, task -> task.input.cost()), (desk, batch) -> {
            List<PictureTask> deferred = new ArrayList<>();
            for (PictureTask task : batch) {
                Attempt<List<Record>> attempt = Attempt.of(() -> task.runWhole(desk, deferred::add));
                List<Record> rows = attempt.value();
                if (rows == null || !rows.isEmpty()) {
                    desk.finish(
                            task.input,
                            attempt.during(
                                    attempt.reason().equals(Reason.TOO_LARGE.label())
                                            ? task.treatment.variant().method() + ": "
                                            : ""));
                }
            }
            return deferred;
        });
        TiledRun.execute(run, large);
    }

    /** The picture's rows; none if it was handed to {@code defer}. */
    private List<Record> runWhole(Desk desk, Consumer<PictureTask> defer) throws IOException {
        long start = System.nanoTime();
        Site site = desk.site();
        try (Original original = new Original(input, desk.storage());
                Picture picture = Pictures.open(original.bytes());
                Picture reference = openReference(desk.storage())) {
            PixelSource view = treatment.view(picture, !picture.readsRegions());
            ImageShape shape = view.shape();
            String obstacle = treatment.obstacleToTiles();
            Sheet sheet = isLarge(shape) && obstacle == null ? null : treatment.sheet(input, view, reference);
            long heap = sheet == null
                    ? Long.MAX_VALUE
                    : sheet.heapBytes(shape.whole())
                            + treatment.heapToComplete(shape)
                            + picture.decodeBytes()
                            + (reference == null ? 0 : reference.decodeBytes());
            if (sheet == null || (heap > site.heapPerTask() && obstacle == null)) {
                defer.accept(new PictureTask(input, treatment, shape.pixels() * shape.channels()));
                return List.of();
            }
            site.requireHeap(heap, "it", Objects.requireNonNullElse(obstacle, ""));
            Treatment.Output output = treatment.output(picture, shape, false);
            InputRows rows = rows(site, original, picture, output);
            Sheet.Product product = sheet.denoise(view, reference, desk.workspace());
            treatment.complete(product.image(), desk.workspace());
            if (output != null) {
                write(site, rows, output, product.image().movedTo(shape.withSampleType(output.type()), shape.whole()));
            }
            desk.workspace().recycle(product.image());
            site.finishedPixels().add(shape.pixels());
            return rows.of(List.of(sheet), List.of(product.result()), 1, System.nanoTime() - start);
        }
    }

    @Override
    public TiledInput prepare(Desk desk, String scratch) throws IOException {
        Site site = desk.site();
        desk.workspace().prepareFor(Box.whole(1, 1, 1));
        try (Original original = new Original(input, desk.storage());
                Picture picture = Pictures.open(original.bytes());
                Picture reference = openReference(desk.storage())) {
            Opener stored = Scratch.byRegion(
                    site, scratch + "/input", picture, input.file().location());
            Entry twin = input.reference();
            Opener clean = reference == null || twin == null
                    ? null
                    : Scratch.byRegion(site, scratch + "/reference", reference, twin.location());
            PixelSource view = treatment.view(picture, !picture.readsRegions());
            Sheet sheet = treatment.sheet(input, view, reference);
            Treatment.Output output = treatment.output(picture, view.shape(), isLarge(view.shape()));
            SampleType kept =
                    output == null ? null : output.format() == OutputFormat.NPY ? SampleType.FLOAT32 : output.type();
            TileGrid tiles = Tiling.choose(site, sheet, treatment.tileSize(), 0);
            return new Tiled(
                    List.of(new TiledInput.Part(sheet, viewOf(stored, treatment), clean, tiles, kept)),
                    rows(site, original, picture, output),
                    output);
        }
    }

    private record Tiled(List<Part> parts, InputRows rows, Treatment.@Nullable Output output) implements TiledInput {
        @Override
        public List<Record> assemble(Desk desk, List<PixelSource> products, List<SheetResult> results, long nanos)
                throws IOException {
            long start = System.nanoTime();
            if (output != null) {
                write(desk.site(), rows, output, products.get(0));
            }
            return rows.of(sheets(), results, tileCount(), nanos + System.nanoTime() - start);
        }
    }

    private static Opener viewOf(Opener stored, Treatment treatment) {
        return storage -> {
            Opener.Opened opened = stored.open(storage);
            return new Opener.Opened(treatment.view(opened.pixels(), false), opened);
        };
    }

    private boolean isLarge(ImageShape shape) {
        return treatment.tileSize() > 0 || shape.pixels() > Tiling.LARGEST_WHOLE_PIXELS;
    }

    private @Nullable Picture openReference(Storage storage) throws IOException {
        Entry twin = input.reference();
        return twin == null ? null : new Twin(twin, storage, false);
    }

    private InputRows rows(Site site, Original original, Picture picture, Treatment.@Nullable Output output)
            throws IOException {
        return new InputRows(
                input.path(),
                original.facts(picture.format(), picture.shape(), picture.metadata()),
                treatment.variant(),
                null,
                output == null
                        ? null
                        : Outputs.pathFor(
                                site, output.folder(), input, output.format().extension()));
    }

    private static void write(Site site, InputRows rows, Treatment.Output output, PixelSource pixels)
            throws IOException {
        Outputs.write(
                site,
                Objects.requireNonNull(rows.output()),
                out -> output.format().write(pixels, output.metadata(), out));
    }
}
