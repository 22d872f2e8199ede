package io.wavesift.codec.common;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;

/** Writes one little-endian TIFF directory, followed by the values that do not fit in it. */
public final class TiffDirectoryWriter {
    /** Words are computed as they are written, so that the tile offsets of a vast picture take no memory. */
    private record Field(int type, long words, LongUnaryOperator wordAt) {
        public long bytes() {
            return words * TiffType.wordBytes(type);
        }
    }

    private final Map<Integer, Field> fields = new TreeMap<>();
    private final boolean big;
    private final int offsetBytes;

    public TiffDirectoryWriter(boolean big) {
        this.big = big;
        this.offsetBytes = big ? 8 : 4;
    }

    public TiffDirectoryWriter computed(int tag, int type, long words, LongUnaryOperator wordAt) {
        fields.put(tag, new Field(type, words, wordAt));
        return this;
    }

    public TiffDirectoryWriter words(int tag, int type, long... words) {
        return computed(tag, type, words.length, i -> words[(int) i]);
    }

    public TiffDirectoryWriter shorts(int tag, long... values) {
        return words(tag, TiffType.SHORT, values);
    }

    public TiffDirectoryWriter longs(int tag, long... values) {
        return words(tag, TiffType.LONG, values);
    }

    /** The length of the file's header, which the first directory follows. */
    public int headerBytes() {
        return 2 * offsetBytes;
    }

    /** The length of the directory with its values. */
    public long bytes() {
        return tableBytes()
                + fields.values().stream().mapToLong(this::bytesOutside).sum();
    }

    /** A file header and this directory as the only one. */
    public byte[] toFileStart() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        writeHeader(out);
        write(headerBytes(), 0, out);
        return out.toByteArray();
    }

    public void writeHeader(OutputStream out) throws IOException {
        out.write(Signatures.bytesOf(big ? "II+\0\b\0\0\0" : "II*\0"));
        put(headerBytes(), offsetBytes, out);
    }

    /** Writes the directory as it must be to lie at {@code position}; {@code next} is 0 for the last one. */
    public void write(long position, long next, OutputStream out) throws IOException {
        long outside = position + tableBytes();
        put(fields.size(), big ? 8 : 2, out);
        for (Map.Entry<Integer, Field> entry : fields.entrySet()) {
            Field field = entry.getValue();
            put(entry.getKey(), 2, out);
            put(field.type(), 2, out);
            put(field.words() / TiffType.wordsInValue(field.type()), offsetBytes, out);
            if (bytesOutside(field) == 0) {
                putWords(field, offsetBytes, out);
            } else {
                put(outside, offsetBytes, out);
                outside += bytesOutside(field);
            }
        }
        put(next, offsetBytes, out);
        for (Field field : fields.values()) {
            if (bytesOutside(field) > 0) {
                putWords(field, bytesOutside(field), out);
            }
        }
    }

    private long tableBytes() {
        return (big ? 8 : 2) + fields.size() * (4 + 2L * offsetBytes) + offsetBytes;
    }

    /** Values start at even offsets. */
    private long bytesOutside(Field field) {
        return field.bytes() <= offsetBytes ? 0 : field.bytes() + field.bytes() % 2;
    }

    private static void putWords(Field field, long paddedBytes, OutputStream out) throws IOException {
        for (long i = 0; i < field.words(); i++) {
            put(field.wordAt().applyAsLong(i), TiffType.wordBytes(field.type()), out);
        }
        put(0, (int) (paddedBytes - field.bytes()), out);
    }

    private static void put(long value, int bytes, OutputStream out) throws IOException {
        for (int i = 0; i < bytes; i++) {
            out.write((int) (value >> 8 * i));
        }
    }
}
