package io.wavesift.storage;

import io.wavesift.io.ByteSource;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/** HDFS, object stores and any other Hadoop file system. */
final class HadoopStore implements Store {
    private final Configuration configuration;

    HadoopStore(Configuration configuration) {
        this.configuration = configuration;
    }

    @Override
    public Optional<Entry> status(Location location) throws IOException {
        try {
            return Optional.of(entry(location, fileSystem(location).getFileStatus(path(location))));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    @Override
    public List<Entry> list(Location folder) throws IOException {
        List<Entry> entries = new ArrayList<>();
        RemoteIterator<FileStatus> children = fileSystem(folder).listStatusIterator(path(folder));
        while (children.hasNext()) {
            FileStatus child = children.next();
            entries.add(entry(folder.child(child.getPath().getName()), child));
        }
        return entries;
    }

    @Override
    public Location real(Location location) {
        return location;
    }

    @Override
    public ByteSource open(Location file) throws IOException {
        long length = fileSystem(file).getFileStatus(path(file)).getLen();
        FSDataInputStream in = fileSystem(file).open(path(file));
        return new ByteSource() {
            @Override
            public long length() {
                return length;
            }

            @Override
            public void readFully(long position, byte[] buffer, int offset, int count) throws IOException {
                in.readFully(position, buffer, offset, count);
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }

    @Override
    public void write(Location file, Location temporary, Content content, boolean sync) throws IOException {
        FileSystem files = fileSystem(file);
        if (files.hasPathCapability(path(file), CommonPathCapabilities.ABORTABLE_STREAM)) {
            upload(files.create(path(file), true), content);
            return;
        }
        try {
            try (OutputStream out = files.create(path(temporary), true)) {
                content.writeTo(out);
            }
            files.mkdirs(path(file.parent()));
            if (status(file).filter(Entry::isFolder).isPresent()) {
                // A rename would move the file into it, and call that success.
                throw new IOException("a folder is in the way");
            }
            if (!files.rename(path(temporary), path(file))) {
                replace(file, temporary);
            }
        } catch (IOException | RuntimeException e) {
            try {
                files.delete(path(temporary), false);
            } catch (IOException alsoFailed) {
                e.addSuppressed(alsoFailed);
            }
            throw e;
        }
    }

    /**
     * HDFS replaces a file in one step, but others delete it first. Spark interrupts the loser of a speculation, perhaps
     * between the two, so a file that has these bytes already is left alone.
     */
    private void replace(Location file, Location temporary) throws IOException {
        if (hasSameBytes(file, temporary)) {
            delete(temporary);
        } else {
            FileUtil.rename(fileSystem(file), path(temporary), path(file), Options.Rename.OVERWRITE);
        }
    }

    private boolean hasSameBytes(Location file, Location temporary) throws InterruptedIOException {
        try (ByteSource old = open(file);
                ByteSource fresh = open(temporary)) {
            return old.length() == fresh.length() && Sha256.of(old).equals(Sha256.of(fresh));
        } catch (IOException unreadable) {
            if (Thread.currentThread().isInterrupted() || unreadable instanceof InterruptedIOException) {
                throw new InterruptedIOException("interrupted");
            }
            return false;
        }
    }

    /** An object appears only when its upload completes, and a rename there would be a copy. */
    private static void upload(FSDataOutputStream out, Content content) throws IOException {
        boolean complete = false;
        try {
            content.writeTo(out);
            complete = true;
        } finally {
            if (complete) {
                out.close();
            } else {
                out.abort();
            }
        }
    }

    @Override
    public void delete(Location location) throws IOException {
        fileSystem(location).delete(path(location), true);
    }

    private FileSystem fileSystem(Location location) throws IOException {
        return path(location).getFileSystem(configuration);
    }

    private static Entry entry(Location location, FileStatus status) {
        return new Entry(
                location,
                status.isDirectory() ? Entry.Kind.FOLDER : Entry.Kind.FILE,
                status.getLen(),
                // Whole seconds: object stores report milliseconds in listings but not for single objects.
                TimeUnit.SECONDS.toMicros(status.getModificationTime() / 1000));
    }

    private static Path path(Location location) {
        return new Path(location.toUri());
    }
}
