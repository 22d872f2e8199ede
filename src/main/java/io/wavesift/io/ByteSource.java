package io.wavesift.io;

import java.io.Closeable;
import java.io.IOException;

/** Random access to one file's bytes. Its {@link IOException}s mean a storage fault, never a bad picture. */
public interface ByteSource extends Closeable {
    long length();

    /** Reads exactly {@code count} bytes, all of which must lie within {@link #length()}. */
    void readFully(long position, byte[] buffer, int offset, int count) throws IOException;

    /** The first bytes, enough to tell any format by; all of them if the file is shorter. */
    default byte[] head() throws IOException {
        byte[] head = new byte[(int) Math.min(64, length())];
        readFully(0, head, 0, head.length);
        return head;
    }

    /** Bytes that are already in memory. */
    static ByteSource of(byte[] bytes) {
        return new ByteSource() {
            @Override
            public long length() {
                return bytes.length;
            }

            @Override
            public void readFully(long position, byte[] buffer, int offset, int count) {
                System.arraycopy(bytes, Math.toIntExact(position), buffer, offset, count);
            }

            @Override
            public void close() {}
        };
    }
}
