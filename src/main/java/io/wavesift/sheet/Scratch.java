package io.wavesift.sheet;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.job.Site;
import io.wavesift.storage.Location;
import java.io.IOException;

/** Pixels kept in the run's work folder, in files that can be read by region. */
public final class Scratch {
    private Scratch() {}

    /** Writes pixels rounded to their sample type, and returns how to read them. */
    public static Opener keep(Site site, String relative, PixelSource pixels) throws IOException {
        site.folder().writeOnce(relative, out -> OutputFormat.TIFF.write(pixels, Metadata.NONE, out));
        return opener(site, relative, pixels.shape());
    }

    static Opener opener(Site site, String relative, ImageShape shape) {
        return Opener.picture(site.out().child(relative), shape.frames() > 1);
    }

    /** A picture's own file if that can be read by region; else it is decoded once, now, and kept. */
    public static Opener byRegion(Site site, String relative, Picture picture, Location file) throws IOException {
        if (picture.readsRegions()) {
            return Opener.picture(file, picture.shape().frames() > 1);
        }
        site.requireHeap(picture.decodeBytes(), "decoding it", ", or convert it to a tiled TIFF");
        return keep(site, relative, picture);
    }
}
