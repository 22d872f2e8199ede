package io.wavesift.sheet;

import io.wavesift.image.PixelSource;
import io.wavesift.image.SampleType;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.tile.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An input whose sheets are denoised in tiles, once it has been prepared so that every task can read its part. */
public interface TiledInput extends Serializable {
    /** The first step for an input that cannot be done in one task. It runs on an executor. */
    interface Preparation extends Serializable {
        Input input();

        /** A guess at its samples, which bounds the scratch space of the inputs in work at a time. */
        long samples();

        /** {@code scratch} is a folder of its own, relative to the run's. */
        TiledInput prepare(Desk desk, String scratch) throws IOException;
    }

    /**
     * A sheet, where its pixels are, and how it is cut.
     *
     * @param kept the sample type in which tiles are kept for assembly; null if nothing is written
     */
    record Part(
            Sheet sheet,
            Opener input,
            @Nullable Opener reference,
            TileGrid tiles,
            @Nullable SampleType kept) implements Serializable {}

    List<Part> parts();

    /** Writes the output from the sheets' products, and returns the input's rows. */
    List<Record> assemble(Desk desk, List<PixelSource> products, List<SheetResult> results, long nanos)
            throws IOException;

    default List<Sheet> sheets() {
        return parts().stream().map(Part::sheet).toList();
    }

    default int tileCount() {
        return parts().stream().mapToInt(part -> part.tiles().count()).max().orElseThrow();
    }
}
