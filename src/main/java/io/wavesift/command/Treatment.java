package io.wavesift.command;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.image.SampleType;
import io.wavesift.image.Workspace;
import io.wavesift.io.BadInputException;
import io.wavesift.job.Input;
import io.wavesift.sheet.Sheet;
import io.wavesift.table.Rows.Variant;
import java.io.IOException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What one command, under one variant of its settings, does with a still picture. */
interface Treatment extends Serializable {
    Variant variant();

    /** The pixels that are denoised. {@code inMemory} says that the picture is decoded whole anyway. */
    default PixelSource view(PixelSource picture, boolean inMemory) throws BadInputException {
        return picture;
    }

    /** {@code reference} is the clean twin, if the input has one. */
    Sheet sheet(Input input, PixelSource view, @Nullable PixelSource reference) throws IOException;

    /** The user's tile size, or 0. */
    int tileSize();

    /** Why the picture cannot be tiled, with advice; null if it can. */
    default @Nullable String obstacleToTiles() {
        return null;
    }

    /** The heap that {@link #complete} takes. */
    default long heapToComplete(ImageShape shape) {
        return 0;
    }

    /** Any last step on a whole picture's product. */
    default void complete(Image product, Workspace workspace) {}

    /** Null if nothing is written. {@code large} says that it is tiled by request or by its size. */
    @Nullable
    Output output(Picture picture, ImageShape view, boolean large) throws BadInputException;

    /** How a product is written. */
    record Output(String folder, OutputFormat format, SampleType type, Metadata metadata) implements Serializable {}
}
