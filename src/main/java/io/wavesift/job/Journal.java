package io.wavesift.job;

import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import io.wavesift.table.Outcome;
import io.wavesift.table.RunFolder;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/**
 * Progress while a run is unfinished: files of {@link Outcome}s, one on each line, that appear whole. Tasks that are
 * retried or speculated record their work twice, which {@link Reconciled} sorts out.
 */
public final class Journal implements Closeable {
    static final String FOLDER = RunFolder.WORK + "/journal";

    private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long LONGEST_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(60);
    private static final int LARGEST_FILE = 4 << 20;

    private final RunFolder folder;
    private final ByteArrayOutputStream lines = new ByteArrayOutputStream();
    private long lastWrite = System.nanoTime();
    private long pause = FIRST_PAUSE_NANOS;

    public Journal(RunFolder folder) {
        this.folder = folder;
    }

    /** Records an outcome, whose output files must be in place. Long tasks write ever less often, to keep files few. */
    public void add(Outcome outcome) throws IOException {
        lines.writeBytes(outcome.toJson());
        lines.write('\n');
        if (System.nanoTime() - lastWrite > pause || lines.size() > LARGEST_FILE) {
            close();
            pause = Math.min(pause + pause / 2, LONGEST_PAUSE_NANOS);
        }
    }

    @Override
    public void close() throws IOException {
        if (lines.size() > 0) {
            folder.write(FOLDER + "/" + UUID.randomUUID() + ".jsonl", lines::writeTo);
            lines.reset();
        }
        lastWrite = System.nanoTime();
    }

    static List<byte[]> linesOf(Storage storage, Location file) throws IOException {
        byte[] bytes = storage.read(file);
        List<byte[]> lines = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] == '\n') {
                lines.add(Arrays.copyOfRange(bytes, start, i));
                start = i + 1;
            }
        }
        return lines;
    }
}
