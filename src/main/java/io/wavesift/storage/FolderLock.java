package io.wavesift.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Keeps two of a user's runs on one machine out of the same folder. The lock is the operating system's, so it ends
 * with its process however that dies; a marker in the folder would outlive a killed run, and object stores cannot
 * create one atomically. Each folder has one byte of an empty file in the temporary folder.
 */
public final class FolderLock {
    /** Never closed: on POSIX, closing any channel to a file drops all of the process's locks on it. */
    private static @Nullable FileChannel locks;

    private FolderLock() {}

    /**
     * Does the work while holding the folder, or without where this machine offers no locks.
     *
     * @throws IllegalArgumentException if another run holds it
     */
    public static <T> T holding(Storage storage, Location folder, Retries.Attempt<T> work) throws IOException {
        try (FileLock unused = take(folder, storage.real(folder))) {
            return work.run();
        }
    }

    private static synchronized @Nullable FileLock take(Location folder, Location real) {
        FileLock lock;
        try {
            if (locks == null || !locks.isOpen()) {
                String user = System.getProperty("user.name").replaceAll("\\W", "_");
                locks = FileChannel.open(
                        Path.of(System.getProperty("java.io.tmpdir"), "wavesift-" + user + ".lock"),
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE,
                        LinkOption.NOFOLLOW_LINKS);
            }
            lock = locks.tryLock(HexFormat.fromHexDigitsToLong(Sha256.of(real.uri()), 0, 15), 1, false);
        } catch (OverlappingFileLockException heldInThisProcess) {
            lock = null;
        } catch (IOException noLocks) {
            return null;
        }
        if (lock == null) {
            throw new IllegalArgumentException(
                    "another run is writing " + folder + "; wait for it, or choose another -o");
        }
        return lock;
    }
}
