package io.wavesift.command;

import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Picture;
import io.wavesift.denoise.Denoiser;
import io.wavesift.denoise.MethodSettings;
import io.wavesift.forensics.Luma;
import io.wavesift.forensics.Query;
import io.wavesift.forensics.Residuals;
import io.wavesift.image.Box;
import io.wavesift.image.Cropped;
import io.wavesift.image.Grid;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.image.SampleType;
import io.wavesift.image.Workspace;
import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.noise.Sigma;
import io.wavesift.sheet.InputRows;
import io.wavesift.sheet.Original;
import io.wavesift.sheet.SampleRange;
import io.wavesift.sheet.Sheet;
import io.wavesift.table.Rows.Variant;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the forensic commands take a residual from a picture.
 *
 * @param sigma null for 3 on the 8-bit scale
 * @param crop the side of the centre square, or 0 for the whole picture
 */
public record Extraction(MethodSettings method, @Nullable Sigma sigma, int crop) implements Serializable {
    public static final String DEFAULT_METHOD = "minwindow";

    private static final double DEFAULT_SIGMA = 3;
    private static final int BAND_ROWS = 32;

    /** On the 8-bit scale, a residual below this is the float rounding of a blank picture. */
    private static final double ROUNDING_RMS = 1e-3;

    /** A picture's luma and raw residual, both without holes, and its rows. */
    record Extracted(Grid luma, Grid residual, float toEightBits, List<Record> rows) {
        void recycle(Workspace workspace) {
            workspace.recycle(luma);
            workspace.recycle(residual);
        }
    }

    /** The settings that a {@code fingerprint} run recorded. */
    static Extraction of(Map<String, String> settings) {
        Map<String, String> options = new HashMap<>();
        for (String name : MethodSettings.OPTION_NAMES) {
            Optional.ofNullable(settings.get(name.replace('-', '_'))).ifPresent(value -> options.put(name, value));
        }
        return new Extraction(
                MethodSettings.of(settings.getOrDefault("method", DEFAULT_METHOD), options, false),
                settings.containsKey("sigma") ? Sigma.parse(settings.get("sigma")) : null,
                Integer.parseInt(settings.getOrDefault("crop", "0")));
    }

    Settings settings() {
        return new Settings().method(method).put("sigma", sigma).putIfGiven("crop", crop);
    }

    Variant variant() {
        return new Variant(method.method().label(), null, 0);
    }

    /** The centre square. If it cannot be centred exactly it leans to the top left, or with {@code exactly} grows by one. */
    Box centre(ImageShape shape, boolean exactly) throws BadInputException {
        if (crop == 0) {
            return shape.whole();
        }
        if (shape.width() < crop || shape.height() < crop) {
            throw new BadInputException(Reason.MISMATCH, "it is " + shape.size() + ", smaller than --crop " + crop);
        }
        int spareX = shape.width() - crop;
        int spareY = shape.height() - crop;
        return shape.region(
                spareX / 2, spareY / 2, crop + (exactly ? spareX % 2 : 0), crop + (exactly ? spareY % 2 : 0));
    }

    PixelSource view(PixelSource picture, boolean inMemory, boolean exactlyCentred) throws BadInputException {
        PixelSource luma = new Luma(picture, inMemory ? BAND_ROWS : Integer.MAX_VALUE);
        return crop == 0 ? luma : new Cropped(luma, centre(picture.shape(), exactlyCentred));
    }

    Sheet sheet(Input input, PixelSource view) throws IOException {
        SampleType type = view.shape().sampleType();
        if (sigma == null) {
            requireEightBitScale(view, "that the default sigma of 3 assumes; give --sigma");
        }
        Sigma level =
                sigma != null ? sigma : Sigma.of(type.isFloat() ? DEFAULT_SIGMA : DEFAULT_SIGMA * type.range() / 255);
        return new Sheet(
                input.path(),
                view.shape(),
                new Denoiser(method, level),
                null,
                null,
                Float.NaN,
                true,
                input.previewed());
    }

    private static void requireEightBitScale(PixelSource view, String why) throws IOException {
        if (view.shape().sampleType().isFloat() && !SampleRange.measured(view).resemblesEightBits()) {
            throw new BadInputException(
                    Reason.UNSUPPORTED, "its float samples are not on the scale of 0 to 255 " + why);
        }
    }

    /** Reads a picture once and takes its residual. {@code extraHeap} is what the caller will need for each pixel. */
    Extracted extract(Desk desk, Input input, @Nullable String camera, boolean exactlyCentred, int extraHeap)
            throws IOException {
        long start = System.nanoTime();
        try (Original original = new Original(input, desk.storage());
                Picture picture = Pictures.open(original.bytes())) {
            PixelSource view = view(picture, !picture.readsRegions(), exactlyCentred);
            Box whole = view.shape().whole();
            if (Math.min(whole.width(), whole.height()) < Query.SMALLEST_SIDE) {
                throw new BadInputException(
                        Reason.MISMATCH,
                        "it is " + view.shape().size() + "; a fingerprint needs " + Query.SMALLEST_SIDE
                                + " pixels a side");
            }
            requireEightBitScale(view, "that fingerprints use; scale them, or save them as integers");
            Sheet sheet = sheet(input, view);
            desk.site()
                    .requireHeap(
                            sheet.heapBytes(whole) + picture.decodeBytes() + whole.count() * extraHeap,
                            "it",
                            ", or use --crop");
            desk.workspace().prepareFor(whole);
            Image luma = view.read(whole, desk.workspace());
            Sheet.Product product = sheet.denoise(luma, null, desk.workspace());
            if (view.shape().sampleType().isFloat()) {
                Residuals.zeroHoles(luma.channel(0));
                Residuals.zeroHoles(product.image().channel(0));
            }
            float toEightBits = Luma.toEightBits(view.shape().sampleType());
            if (sigma == null && product.result().fidelity().residualRms() * toEightBits < ROUNDING_RMS) {
                Grid residual = product.image().channel(0);
                IntStream.range(0, residual.height()).forEach(y -> Arrays.fill(residual.row(y), 0f));
            }
            desk.site().finishedPixels().add(whole.count());
            InputRows rows = new InputRows(
                    input.path(),
                    original.facts(picture.format(), picture.shape(), picture.metadata()),
                    variant(),
                    camera,
                    null);
            long nanos = System.nanoTime() - start;
            return new Extracted(
                    luma.channel(0),
                    product.image().channel(0),
                    toEightBits,
                    rows.of(List.of(sheet), List.of(product.result()), 1, nanos));
        }
    }
}
