package io.wavesift.command;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.common.Picture;
import io.wavesift.denoise.Detail;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.job.Input;
import io.wavesift.job.Job;
import io.wavesift.job.Ledger;
import io.wavesift.job.Run;
import io.wavesift.sheet.Sheet;
import io.wavesift.storage.Location;
import io.wavesift.table.Rows.Variant;
import io.wavesift.table.RunFolder;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code denoise}. */
public record DenoiseJob(Denoising denoising, Format format) implements Job, Treatment {

    /** The choices of {@code --format}. */
    public enum Format {
        /** Lossless at the input's depth: TIFF for TIFF, float and tiled input and what PNG cannot hold, else PNG. */
        AUTO,
        PNG,
        TIFF,
        JPEG,
        NPY,
        NONE
    }

    @Override
    public String command() {
        return "denoise";
    }

    @Override
    public Map<String, String> settings() {
        return denoising.settings().put("format", format).toMap();
    }

    @Override
    public @Nullable Location references() {
        return denoising.references();
    }

    @Override
    public void execute(Run run, List<Input> inputs, Ledger ledger) throws IOException {
        PictureTask.executeAll(run, inputs, List.of(this), ledger);
    }

    @Override
    public Variant variant() {
        return denoising.variant();
    }

    @Override
    public Sheet sheet(Input input, PixelSource view, @Nullable PixelSource reference) throws IOException {
        return denoising.sheet(input.path(), view, reference, Detail.RATES, input.previewed());
    }

    @Override
    public int tileSize() {
        return denoising.tileSize();
    }

    @Override
    public @Nullable Output output(Picture picture, ImageShape view, boolean large) {
        boolean suitsPng = !large && !picture.format().equals("tiff") && OutputFormat.PNG.holds(view);
        return switch (format) {
            case NONE -> null;
            case AUTO -> output(suitsPng ? OutputFormat.PNG : OutputFormat.TIFF, picture);
            default -> output(OutputFormat.valueOf(format.name()), picture);
        };
    }

    private static Output output(OutputFormat chosen, Picture picture) {
        return new Output(RunFolder.DENOISED, chosen, picture.shape().sampleType(), picture.metadata());
    }
}
