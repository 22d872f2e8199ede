package io.wavesift.testing;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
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

    @Override
    public URI getUri() {
        return URI.create("faulty:///");
    }

    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        BEFORE_OPEN.get().accept(file.getName());
        if (FAILING_OPENS.getAndUpdate(left -> Math.max(left - 1, 0)) > 0) {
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
