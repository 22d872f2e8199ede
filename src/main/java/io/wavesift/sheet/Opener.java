package io.wavesift.sheet;

import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Picture;
import io.wavesift.image.PixelSource;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;

/** Says where a sheet's pixels are, so that any task can read its part of them. */
public interface Opener extends Serializable {
    /** Pixels, and what to close after reading them. */
    record Opened(PixelSource pixels, Closeable file) implements Closeable {
        @Override
        public void close() throws IOException {
            file.close();
        }
    }

    Opened open(Storage storage) throws IOException;

    /** A file that can be read by region, as a still picture or as a volume. */
    static Opener picture(Location file, boolean volume) {
        return storage -> {
            Picture picture = volume ? Pictures.openVolume(storage.open(file)) : Pictures.open(storage.open(file));
            return new Opened(picture, picture);
        };
    }
}
