package io.wavesift.command;

import io.wavesift.denoise.Detail;
import io.wavesift.image.PixelSource;
import io.wavesift.image.SampleType;
import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.job.Job;
import io.wavesift.job.Ledger;
import io.wavesift.job.Media;
import io.wavesift.job.Run;
import io.wavesift.job.Site;
import io.wavesift.sheet.InputRows;
import io.wavesift.sheet.Opener;
import io.wavesift.sheet.Original;
import io.wavesift.sheet.Outputs;
import io.wavesift.sheet.Sheet;
import io.wavesift.sheet.SheetResult;
import io.wavesift.sheet.TiledInput;
import io.wavesift.sheet.TiledRun;
import io.wavesift.sheet.Tiling;
import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.table.RunFolder;
import io.wavesift.table.Table;
import io.wavesift.tile.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code video}. Each plane of a clip is a sheet with a time axis, and always goes the way of tiles.
 *
 * @param blockFrames the user's block length, or 0
 */
public record VideoJob(Denoising denoising, Format format, int blockFrames) implements Job, Serializable {
    /** Compressed video holds about this many samples in a byte, at most. */
    private static final long SAMPLES_PER_BYTE = 200;

    /** The choices of {@code --format}. A volume comes back in its own format, unless that is {@code none}. */
    public enum Format {
        /** Y4M for Y4M, else lossless Matroska. */
        AUTO,
        Y4M,
        MKV,
        MP4,
        NONE
    }

    @Override
    public String command() {
        return "video";
    }

    @Override
    public Map<String, String> settings() {
        return denoising
                .settings()
                .put("per-frame", !denoising.method().temporal())
                .putIfGiven("block-frames", blockFrames)
                .put("format", format)
                .toMap();
    }

    @Override
    public List<Table<?>> ownTables() {
        return List.of(Table.FRAMES);
    }

    @Override
    public Media media() {
        return Media.CLIPS;
    }

    @Override
    public @Nullable Location references() {
        return denoising.references();
    }

    @Override
    public void execute(Run run, List<Input> inputs, Ledger ledger) throws IOException {
        List<ClipTask> tasks = inputs.stream()
                .filter(input -> !ledger.has(input, denoising.variant()))
                .map(input -> new ClipTask(input, this))
                .toList();
        run.plannedItems().set(tasks.size());
        TiledRun.execute(run, tasks);
    }

    private record ClipTask(Input input, VideoJob job) implements TiledInput.Preparation {
        @Override
        public long samples() {
            return input.file().length() * (input.path().matches("(?i).*\\.(y4m|npy|tiff?)") ? 1 : SAMPLES_PER_BYTE);
        }

        @Override
        public TiledInput prepare(Desk desk, String scratch) throws IOException {
            Site site = desk.site();
            Entry twin = input.reference();
            try (Original original = new Original(input, desk.storage())) {
                Footage footage = Footage.stage(site, input.file().location(), scratch + "/input");
                Footage clean = twin == null
                        ? null
                        : Twin.blamed(twin, () -> Footage.stage(site, twin.location(), scratch + "/reference"));
                if (clean != null && clean.denoisedPlanes() != footage.denoisedPlanes()) {
                    throw new BadInputException(
                            Reason.MISMATCH,
                            "it has " + footage.denoisedPlanes() + " planes, but its reference has "
                                    + clean.denoisedPlanes());
                }
                String extension = footage.extensionFor(job.format);
                SampleType kept = extension == null
                        ? null
                        : extension.equals("npy")
                                ? SampleType.FLOAT32
                                : footage.shape().sampleType();
                List<TiledInput.Part> parts = new ArrayList<>();
                for (int plane = 0; plane < footage.denoisedPlanes(); plane++) {
                    parts.add(part(site, plane, footage, clean, kept));
                }
                InputRows rows = new InputRows(
                        input.path(),
                        original.facts(footage.format(), footage.shape(), footage.metadata()),
                        job.denoising.variant(),
                        null,
                        extension == null ? null : Outputs.pathFor(site, RunFolder.DENOISED, input, extension));
                return new TiledClip(parts, footage, job.format, rows);
            }
        }

        private TiledInput.Part part(
                Site site, int plane, Footage footage, @Nullable Footage clean, @Nullable SampleType kept)
                throws IOException {
            Opener source = footage.planes().get(plane);
            Opener reference = clean == null ? null : clean.planes().get(plane);
            try (Opener.Opened pixels = source.open(site.storage());
                    Opener.Opened twin = reference == null ? null : reference.open(site.storage())) {
                Sheet sheet = job.denoising.sheet(
                        plane == 0 ? input.path() : input.path() + "\0" + plane,
                        pixels.pixels(),
                        twin == null ? null : twin.pixels(),
                        Detail.RATES,
                        plane == 0 && input.previewed());
                TileGrid blocks = Tiling.choose(site, sheet, job.denoising.tileSize(), job.blockFrames);
                return new TiledInput.Part(sheet, source, reference, blocks, kept);
            }
        }
    }

    private record TiledClip(List<Part> parts, Footage footage, Format format, InputRows rows) implements TiledInput {
        @Override
        public List<Record> assemble(Desk desk, List<PixelSource> products, List<SheetResult> results, long nanos)
                throws IOException {
            long start = System.nanoTime();
            String output = rows.output();
            if (output != null) {
                Outputs.write(desk.site(), output, out -> footage.write(desk.storage(), products, format, out));
            }
            List<Record> all =
                    new ArrayList<>(rows.of(sheets(), results, tileCount(), nanos + System.nanoTime() - start));
            all.addAll(rows.frames(sheets(), results));
            return all;
        }
    }
}
