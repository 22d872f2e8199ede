package io.wavesift.cli;

import picocli.CommandLine.Option;

/** {@code --seed}, for every command that can add noise. */
final class SeedFlag {
    @Option(names = "--seed", paramLabel = "N", order = 14, description = "Seed of the added noise (default: 0).")
    private long seed;

    long value() {
        return seed;
    }
}
