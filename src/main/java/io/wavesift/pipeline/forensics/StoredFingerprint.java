package io.wavesift.pipeline.forensics;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.engine.RunContext;
import io.wavesift.forensics.CleanUp;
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
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A fingerprint as a match run reads it: the samples to compare and their power spectrum, which is computed once and
 * kept in the work folder. Executors cache as many as fit a share of their heap, and read the others as they go.
 *
 * @param part the part of the stored fingerprint that is compared
 * @param power null if a task's heap is too small for it; the queries that need it then fail as too large
 */
record StoredFingerprint(
        FingerprintRow row,
        Location file,
        Box part,
        @Nullable Location power) implements Serializable {
    private static final Map<Location, SoftReference<NoisePattern>> CACHE = new HashMap<>();
    private static long cachedBytes;

    /** Reads the fingerprint when it is first needed, and holds it from then on. */
    final class Reader {
        private final Storage storage;
        private @Nullable NoisePattern pattern;

        Reader(Storage storage) {
            this.storage = storage;
        }

        NoisePattern get() throws IOException {
            if (power == null) {
                throw new BadInputException(
                        Reason.TOO_LARGE,
                        "the fingerprint " + file
                                + " does not fit a task's heap; give each core more memory, or use --crop");
            }
            try {
                pattern = pattern != null ? pattern : load(storage, power);
                return pattern;
            } catch (IOException fault) {
                throw new IOException("the fingerprint " + file + ": " + Storage.describe(fault), fault);
            }
        }
    }

    /** Checks a fingerprint's file against its table, and stores its power spectrum under {@code scratch}. */
    static StoredFingerprint prepare(RunContext context, Location folder, FingerprintRow row, Box part, String scratch)
            throws IOException {
        Location file = folder.child(row.output());
        try {
            if (!Sha256.of(context.storage(), file).equals(row.sha256())) {
                throw new IOException(file + " has changed since its fingerprint run wrote it");
            }
        } catch (NoSuchFileException | FileNotFoundException missing) {
            throw new IOException("the fingerprint " + file + " is missing", missing);
        }
        if (NoisePattern.heapBytes(part) + CleanUp.heapBytes(part) > context.heapPerTask()) {
            return new StoredFingerprint(row, file, part, null);
        }
        Grid spectrum = new NoisePattern(Retries.attempt(() -> read(context.storage(), file, part)), null).power();
        ImageShape shape = ImageShape.still(spectrum.width(), spectrum.height(), 1, false, SampleType.FLOAT32);
        String power = scratch + "/" + UUID.randomUUID() + ".npy";
        Retries.attempt(() -> {
            context.folder()
                    .writeOnce(
                            power,
                            out -> OutputFormat.NPY.write(new Image(shape, List.of(spectrum)), Metadata.NONE, out));
            return power;
        });
        return new StoredFingerprint(row, file, part, context.out().child(power));
    }

    private NoisePattern load(Storage storage, Location power) throws IOException {
        synchronized (CACHE) {
            SoftReference<NoisePattern> cached = CACHE.get(power);
            NoisePattern pattern = cached == null ? null : cached.get();
            if (pattern != null) {
                return pattern;
            }
        }
        NoisePattern pattern = new NoisePattern(read(storage, file, part), read(storage, power, null));
        remember(power, pattern);
        return pattern;
    }

    /** Cameras are visited in a cycle, where evicting the oldest would never hit; so the first that fit stay. */
    private void remember(Location power, NoisePattern pattern) {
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
