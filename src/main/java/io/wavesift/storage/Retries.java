package io.wavesift.storage;

import io.wavesift.io.BadInputException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;

/** Tries again after storage faults that may pass. */
public final class Retries {
    private static final long[] PAUSES_MILLIS = {100, 500, 2000};

    /** Work that can start over. */
    public interface Attempt<T> {
        T run() throws IOException;
    }

    private Retries() {}

    public static <T> T attempt(Attempt<T> attempt) throws IOException {
        for (long pause : PAUSES_MILLIS) {
            try {
                return attempt.run();
            } catch (IOException e) {
                if (isLasting(e) || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                sleep(pause);
            }
        }
        return attempt.run();
    }

    private static boolean isLasting(Throwable fault) {
        return fault instanceof BadInputException
                || fault instanceof NoSuchFileException
                || fault instanceof FileNotFoundException
                || fault instanceof AccessDeniedException
                || fault instanceof AccessControlException
                || fault instanceof UnsupportedFileSystemException
                || (fault.getCause() != null && isLasting(fault.getCause()));
    }

    private static void sleep(long millis) throws InterruptedIOException {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted");
        }
    }
}
