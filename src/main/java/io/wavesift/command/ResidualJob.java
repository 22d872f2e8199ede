package io.wavesift.command;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.forensics.CleanUp;
import io.wavesift.forensics.Residuals;
import io.wavesift.image.Grid;
import io.wavesift.image.Holes;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.image.SampleType;
import io.wavesift.image.Workspace;
import io.wavesift.io.BadInputException;
import io.wavesift.job.Input;
import io.wavesift.job.Job;
import io.wavesift.job.Ledger;
import io.wavesift.job.Run;
import io.wavesift.sheet.Sheet;
import io.wavesift.table.Rows.Variant;
import io.wavesift.table.RunFolder;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * {@code residual}.
 *
 * @param raw whether the clean-up is left out
 */
public record ResidualJob(Extraction extraction, boolean raw, Format format, int tileSize) implements Job, Treatment {
    /** The choices of {@code --format}. */
    public enum Format {
        NPY,
        TIFF,
        NONE
    }

    /** Refuses tiles with the clean-up, which works on a whole picture's spectrum. */
    public ResidualJob {
        if (tileSize > 0 && !raw) {
            throw new IllegalArgumentException(
                    "--tile-size needs --raw: the clean-up works on the whole picture's spectrum");
        }
    }

    @Override
    public String command() {
        return "residual";
    }

    @Override
    public Map<String, String> settings() {
        return extraction
                .settings()
                .put("raw", raw)
                .put("format", format)
                .putIfGiven("tile-size", tileSize)
                .toMap();
    }

    @Override
    public void execute(Run run, List<Input> inputs, Ledger ledger) throws IOException {
        PictureTask.executeAll(run, inputs, List.of(this), ledger);
    }

    @Override
    public Variant variant() {
        return extraction.variant();
    }

    @Override
    public PixelSource view(PixelSource picture, boolean inMemory) throws BadInputException {
        return extraction.view(picture, inMemory, false);
    }

    @Override
    public Sheet sheet(Input input, PixelSource view, @Nullable PixelSource reference) throws IOException {
        return extraction.sheet(input, view);
    }

    @Override
    public @Nullable String obstacleToTiles() {
        return raw ? null : ", or use --crop, or --raw, which can be tiled as the Fourier clean-up cannot";
    }

    @Override
    public long heapToComplete(ImageShape shape) {
        return raw ? 0 : CleanUp.heapBytes(shape.whole());
    }

    @Override
    public void complete(Image product, Workspace workspace) {
        Grid residual = product.channel(0);
        if (raw) {
            return;
        } else if (!product.shape().sampleType().isFloat()) {
            CleanUp.apply(residual, workspace);
            return;
        }
        Grid withHoles = workspace.copy(residual, residual.box());
        Residuals.zeroHoles(residual);
        CleanUp.apply(residual, workspace);
        Holes.restore(withHoles, residual, Float.NaN);
        workspace.recycle(withHoles);
    }

    @Override
    public @Nullable Output output(Picture picture, ImageShape view, boolean large) {
        return format == Format.NONE
                ? null
                : new Output(
                        RunFolder.RESIDUALS, OutputFormat.valueOf(format.name()), SampleType.FLOAT32, Metadata.NONE);
    }
}
