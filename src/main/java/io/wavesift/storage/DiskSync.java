package io.wavesift.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Makes local files survive a power cut. */
final class DiskSync {
    /** A sync waits for the disk, which for small files takes far longer than making them. */
    private static final int MOST_ONE_BY_ONE = 32;

    private DiskSync() {}

    /** {@code folder} holds all the files. */
    static void forceAll(Path folder, List<Path> files) throws IOException {
        if (files.size() <= MOST_ONE_BY_ONE || !forceFileSystem(folder)) {
            for (Path file : files) {
                force(file);
            }
        }
    }

    static void force(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            channel.force(true);
        } catch (IOException refused) {
            // Some file systems cannot sync a folder. A file that is gone is noticed on resuming.
            if (Files.isRegularFile(file)) {
                throw refused;
            }
        }
    }

    /** Linux's syncfs does a whole file system in one call, which Java reaches only through the sync command. */
    private static boolean forceFileSystem(Path folder) {
        if (!System.getProperty("os.name").equals("Linux")) {
            return false;
        }
        try {
            ProcessBuilder sync = new ProcessBuilder("sync", "-f", folder.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD);
            return sync.start().onExit().join().exitValue() == 0;
        } catch (IOException noCommand) {
            return false;
        }
    }
}
