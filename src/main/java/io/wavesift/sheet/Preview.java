package io.wavesift.sheet;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.common.Metadata;
import io.wavesift.image.Box;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import io.wavesift.image.Span;
import io.wavesift.image.Workspace;
import io.wavesift.quality.Fidelity;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** PNG crops from a sheet's centre, for the report. What was removed is magnified around mid-grey. */
public record Preview(byte[] before, byte[] after, byte[] removed, double magnification) implements Serializable {
    private static final int SIDE = 192;
    private static final double REMOVED_RMS = 28;

    /** Null unless the tile owns the centre. */
    static @Nullable Preview of(Image input, Image output, Box owned) throws IOException {
        Box whole = owned.extent();
        if (IntStream.range(0, Box.AXES)
                .anyMatch(axis -> !owned.along(axis).contains(whole.along(axis).length() / 2))) {
            return null;
        }
        Box crop = Box.of(axis -> {
            Span tile = owned.along(axis);
            int length = Math.min(axis == 2 ? 1 : SIDE, tile.length());
            int start = Math.max(tile.start(), Math.min(tile.extent() / 2 - length / 2, tile.end() - length));
            return new Span(start, length, tile.extent());
        });
        Image before = visible(input, crop);
        Image after = visible(output, crop);
        SampleRange range = input.shape().sampleType().equals(SampleType.UINT8)
                ? new SampleRange(0, 255)
                : SampleRange.measured(after);
        double scale = range.peak() > 0 ? 255 / range.peak() : 1;
        double rms = Fidelity.measure(before, after, null, before.box()).residualRms() * scale;
        double magnification = rms > 0 ? Math.min(Math.max(Math.rint(REMOVED_RMS / rms), 1), 100) : 1;
        return new Preview(
                png(before, after, (noisy, clean) -> (noisy - range.lowest()) * scale),
                png(before, after, (noisy, clean) -> (clean - range.lowest()) * scale),
                png(before, after, (noisy, clean) -> 128 + (noisy - clean) * scale * magnification),
                magnification);
    }

    /** The colour channels of a crop, or its first channel if they are not three, as an 8-bit picture's. */
    private static Image visible(Image image, Box crop) {
        int channels = image.shape().colourChannels() == 3 ? 3 : 1;
        ImageShape shape = ImageShape.still(crop.width(), crop.height(), channels, false, SampleType.UINT8);
        Workspace copies = new Workspace();
        return new Image(
                shape,
                image.channels().stream()
                        .limit(channels)
                        .map(grid -> copies.copy(grid, crop).movedTo(shape.whole()))
                        .toList());
    }

    private static byte[] png(Image before, Image after, DoubleBinaryOperator shown) throws IOException {
        Image picture = Image.zeros(before.shape(), before.box());
        for (int c = 0; c < before.shape().channels(); c++) {
            for (int y = 0; y < before.box().height(); y++) {
                float[] row = picture.channel(c).row(y);
                for (int x = 0; x < row.length; x++) {
                    row[x] = (float) shown.applyAsDouble(
                            before.channel(c).row(y)[x], after.channel(c).row(y)[x]);
                }
            }
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        OutputFormat.PNG.write(picture, Metadata.NONE, bytes);
        return bytes.toByteArray();
    }
}
