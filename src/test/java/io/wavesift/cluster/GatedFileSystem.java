package io.wavesift.cluster;

import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** Local files as gated:///PATH, with a {@link Gate} before reading one and before moving one into place. */
public final class GatedFileSystem extends RawLocalFileSystem {
    @Override
    public URI getUri() {
        return URI.create("gated:///");
    }

    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        passGate(file);
        return super.open(file, bufferSize);
    }

    @Override
    public boolean rename(Path from, Path to) throws IOException {
        passGate(to);
        return super.rename(from, to);
    }

    @Override
    public void setPermission(Path file, FsPermission permission) {
        // Hadoop would start a chmod process for every file.
    }

    private void passGate(Path file) throws IOException {
        if (file.getName().startsWith("held.")) {
            new Gate(java.nio.file.Path.of(getConf().get(Gate.SETTING))).pass();
        }
    }
}
