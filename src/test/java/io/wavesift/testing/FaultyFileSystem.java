package io.wavesift.testing;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** Local files under the scheme {@code faulty:}, which fail on demand. */
public final class FaultyFileSystem extends RawLocalFileSystem {
    /** How many of the next openings fail. */
    public static final AtomicInteger FAILING_OPENS = new AtomicInteger();

    /** How many more PNG files fit before the disk is full. */
    public static final AtomicInteger PICTURES_THAT_FIT = new AtomicInteger(Integer.MAX_VALUE);

    /** Is told the name of each file that is about to be opened. */
    public static final AtomicReference<Consumer<String>> BEFORE_OPEN = new AtomicReference<>(name -> {});

    /** How many more files may be moved into place or deleted. After that nothing changes, as if the driver were dead. */
    public static final AtomicInteger CHANGES_UNTIL_KILLED = new AtomicInteger(Integer.MAX_VALUE);

    /** Is told the name of each file that has been moved into place. */
    public static final AtomicReference<Consumer<String>> AFTER_RENAME = new AtomicReference<>(name -> {});

    /** Files whose names end so cannot be opened. */
    public static final AtomicReference<String> FORBIDDEN = new AtomicReference<>("/");

    public static void mend() {
        FAILING_OPENS.set(0);
        PICTURES_THAT_FIT.set(Integer.MAX_VALUE);
        CHANGES_UNTIL_KILLED.set(Integer.MAX_VALUE);
        BEFORE_OPEN.set(name -> {});
        AFTER_RENAME.set(name -> {});
        FORBIDDEN.set("/");
    }

    /** Kills the run as soon as a file whose name ends so is in place. */
    public static void killAfterWriting(String ending) {
        AFTER_RENAME.set(name -> CHANGES_UNTIL_KILLED.updateAndGet(left -> name.endsWith(ending) ? 0 : left));
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        requireAlive(to);
        boolean moved = super.rename(from, to);
        AFTER_RENAME.get().accept(to.getName());
        return moved;
    }

    @Override
    public boolean delete(Path file, boolean recursive) throws IOException {
        requireAlive(file);
        return super.delete(file, recursive);
    }

    private static void requireAlive(Path file) throws AccessDeniedException {
        if (CHANGES_UNTIL_KILLED.getAndUpdate(left -> Math.max(left - 1, 0)) == 0) {
            throw new AccessDeniedException(file.toString(), null, "killed");
        }
    }

    @Override
    public URI getUri() {
        return URI.create("faulty:///");
    }

    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        BEFORE_OPEN.get().accept(file.getName());
        if (file.getName().endsWith(FORBIDDEN.get())) {
            throw new AccessDeniedException(file.toString());
        } else if (FAILING_OPENS.getAndUpdate(left -> Math.max(left - 1, 0)) > 0) {
            throw new IOException("Connection reset");
        }
        return super.open(file, bufferSize);
    }

    @Override
    public FSDataOutputStream create(
            Path file, boolean overwrite, int buffer, short copies, long block, Progressable progress)
            throws IOException {
        Files.createDirectories(pathToFile(file).toPath().getParent());
        OutputStream disk =
                new FilterOutputStream(Files.newOutputStream(pathToFile(file).toPath())) {
                    @Override
                    public void write(byte[] bytes, int offset, int count) throws IOException {
                        out.write(bytes, offset, count);
                        if (count > 4
                                && bytes[offset] == (byte) 0x89
                                && bytes[offset + 1] == 'P'
                                && PICTURES_THAT_FIT.getAndDecrement() <= 0) {
                            throw new IOException("No space left on device");
                        }
                    }
                };
        return new FSDataOutputStream(disk, null);
    }

    @Override
    public void setPermission(Path file, FsPermission permission) {}
}
