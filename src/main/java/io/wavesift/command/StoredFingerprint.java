package io.wavesift.command;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.forensics.NoisePattern;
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
import io.wavesift.io.ByteSource;
import io.wavesift.job.Desk;
import io.wavesift.storage.Location;
import io.wavesift.storage.Retries;
import io.wavesift.storage.Sha256;
import io.wavesift.storage.Storage;
import io.wavesift.table.Rows.FingerprintRow;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A fingerprint as a match run reads it: the samples to compare and their power spectrum, which is computed once and
 * kept in the work folder. Executors cache as many as fit a share of their heap, and read the others as they go.
 *
 * @param part the part of the stored fingerprint that is compared
 */
record StoredFingerprint(FingerprintRow row, Location file, Box part, Location power) implements Serializable {
    private static final Map<Location, SoftReference<NoisePattern>> CACHE = new HashMap<>();
    private static long cachedBytes;

    /** Checks the file against its table, and stores the power spectrum under {@code powerPath}. */
    void prepare(Desk desk, String powerPath) throws IOException {
        Retries.attempt(() -> {
            try (ByteSource bytes = desk.storage().open(file)) {
                if (!Sha256.of(bytes).equals(row.sha256())) {
                    throw new BadInputException(
                            Reason.CORRUPT, file + " has changed since its fingerprint run wrote it");
                }
            } catch (NoSuchFileException | FileNotFoundException e) {
                throw new BadInputException(Reason.UNREADABLE, "the fingerprint " + file + " is missing");
            }
            Grid spectrum = new NoisePattern(read(desk.storage(), file, part), null).power();
            ImageShape shape = ImageShape.still(spectrum.width(), spectrum.height(), 1, false, SampleType.FLOAT32);
            desk.site()
                    .folder()
                    .writeOnce(
                            powerPath,
                            out -> OutputFormat.NPY.write(new Image(shape, List.of(spectrum)), Metadata.NONE, out));
            return powerPath;
        });
    }

    NoisePattern load(Storage storage) throws IOException {
        synchronized (CACHE) {
            SoftReference<NoisePattern> cached = CACHE.get(power);
            NoisePattern pattern = cached == null ? null : cached.get();
            if (pattern != null) {
                return pattern;
            }
        }
        NoisePattern pattern =
                Retries.attempt(() -> new NoisePattern(read(storage, file, part), read(storage, power, null)));
        remember(pattern);
        return pattern;
    }

    /** Cameras are visited in a cycle, where evicting the oldest would never hit; so the first that fit stay. */
    private void remember(NoisePattern pattern) {
        synchronized (CACHE) {
            if (CACHE.keySet().removeIf(other -> !other.parent().equals(power.parent()))) {
                cachedBytes = 0;
            }
            long bytes = CACHE.containsKey(power) ? 0 : NoisePattern.heapBytes(part);
            if (cachedBytes + bytes <= Runtime.getRuntime().maxMemory() / 5) {
                CACHE.put(power, new SoftReference<>(pattern));
                cachedBytes += bytes;
            }
        }
    }

    private static Grid read(Storage storage, Location location, @Nullable Box box) throws IOException {
        try (Picture picture = Pictures.open(storage.open(location))) {
            PixelSource source = box == null ? picture : new Cropped(picture, box);
            return source.read(source.shape().whole(), new Workspace()).channel(0);
        }
    }
}
