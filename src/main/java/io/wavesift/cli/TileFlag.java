package io.wavesift.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --tile-size}, for every command that can work in tiles. */
final class TileFlag {
    private static final int SMALLEST = 8;

    @Option(
            names = "--tile-size",
            paramLabel = "N",
            order = 20,
            description = "Cut every input into tiles of this side. The result is the same.")
    private @Nullable Integer side;

    /** 0 if the flag was not given. */
    int side() {
        return Bounds.atLeast(SMALLEST, "--tile-size", side);
    }
}
