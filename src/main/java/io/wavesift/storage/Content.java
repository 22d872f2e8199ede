package io.wavesift.storage;

import java.io.IOException;
import java.io.OutputStream;

/** Writes a file's bytes to a stream, which it leaves open. It may be asked again after a storage fault. */
public interface Content {
    void writeTo(OutputStream out) throws IOException;
}
