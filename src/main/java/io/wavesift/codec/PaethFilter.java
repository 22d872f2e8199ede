package io.wavesift.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** PNG's Paeth filter over successive rows. It works on four bytes at once, each in a 16-bit lane of a long. */
final class PaethFilter {
    /** The zeros before a row's samples, which stand for the pixel to the left of the first. */
    static final int MARGIN = 8;

    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final byte FILTER_TYPE = 4;
    private static final long LOW_BYTES = 0x00FF00FF00FF00FFL;
    private static final long SIGNS = 0x8000800080008000L;

    private final int pixelBytes;
    private final int rowBytes;
    private final byte[] filtered;
    private byte[] row;
    private byte[] above;

    PaethFilter(int width, int pixelBytes) {
        this.pixelBytes = pixelBytes;
        rowBytes = width * pixelBytes;
        row = new byte[MARGIN + rowBytes + Long.BYTES];
        above = new byte[row.length];
        filtered = new byte[row.length];
        filtered[0] = FILTER_TYPE;
    }

    /** Where the next row's samples go, from {@link #MARGIN} on. */
    byte[] nextRow() {
        return row;
    }

    int filteredLength() {
        return 1 + rowBytes;
    }

    /** The filter type and the filtered row, in an array that the next call reuses. */
    byte[] filter() {
        byte[] current = row;
        byte[] previous = above;
        for (int i = 0; i < rowBytes; i += Long.BYTES) {
            long here = (long) LONGS.get(current, MARGIN + i);
            long left = (long) LONGS.get(current, MARGIN + i - pixelBytes);
            long up = (long) LONGS.get(previous, MARGIN + i);
            long corner = (long) LONGS.get(previous, MARGIN + i - pixelBytes);
            long even = residuals(here & LOW_BYTES, left & LOW_BYTES, up & LOW_BYTES, corner & LOW_BYTES);
            long odd = residuals(
                    here >> 8 & LOW_BYTES, left >> 8 & LOW_BYTES, up >> 8 & LOW_BYTES, corner >> 8 & LOW_BYTES);
            LONGS.set(filtered, 1 + i, even | odd << 8);
        }
        row = previous;
        above = current;
        return filtered;
    }

    /**
     * The predictor is the neighbour nearest to left + up - corner. With left and up sorted into low and high, that is
     * high if 3 corner ≤ 2 low + high, low if 3 corner ≥ low + 2 high, and else the corner.
     */
    private static long residuals(long here, long left, long up, long corner) {
        long sum = left + up;
        long high = choose(left, up, left, up);
        long low = sum - high;
        long thrice = 3 * corner;
        long predicted = choose(sum + low, thrice, high, choose(thrice, sum + high, low, corner));
        return (here | SIGNS) - predicted & LOW_BYTES;
    }

    /** In each lane, {@code a >= b ? then : otherwise}. */
    private static long choose(long a, long b, long then, long otherwise) {
        long signs = (a | SIGNS) - b & SIGNS;
        return otherwise ^ (then ^ otherwise) & signs - (signs >>> 15);
    }
}
