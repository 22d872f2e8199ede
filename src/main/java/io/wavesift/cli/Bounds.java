package io.wavesift.cli;

import org.jspecify.annotations.Nullable;

/** Checks the numbers that flags were given. */
final class Bounds {
    private Bounds() {}

    /** A flag's value, which must be at least {@code least}; 0 if the flag was not given. */
    static int atLeast(int least, String flag, @Nullable Integer value) {
        if (value != null && value < least) {
            throw new IllegalArgumentException(flag + " must be at least " + least + ", not " + value);
        }
        return value == null ? 0 : value;
    }

    static double notNegative(String flag, double value) {
        if (!(value >= 0 && value <= 1e30)) {
            throw new IllegalArgumentException(flag + " must be a number from 0 up, not " + value);
        }
        return value;
    }
}
