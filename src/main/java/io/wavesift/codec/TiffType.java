package io.wavesift.codec;

/** The value types of TIFF fields. A rational is handled as two words, and every other value as one. */
final class TiffType {
    static final int SHORT = 3;
    static final int LONG = 4;
    static final int RATIONAL = 5;
    static final int UNDEFINED = 7;
    static final int SIGNED_RATIONAL = 10;
    static final int FLOAT = 11;
    static final int DOUBLE = 12;
    static final int LONG8 = 16;

    private static final int[] WORD_BYTES = {0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4, 0, 0, 8, 8, 8};

    private TiffType() {}

    /** Zero for an unknown type. */
    static int wordBytes(int type) {
        return type < WORD_BYTES.length ? WORD_BYTES[type] : 0;
    }

    static int wordsInValue(int type) {
        return type == RATIONAL || type == SIGNED_RATIONAL ? 2 : 1;
    }
}
