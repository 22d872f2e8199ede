package io.wavesift.cli;

import picocli.CommandLine.Option;

/** {@code --strength}, for every command but the forensic ones. */
final class StrengthFlag {
    @Option(
            names = "--strength",
            paramLabel = "N",
            order = 11,
            description = "Multiplies sigma: above 1 smoother, below 1 more grain (default: 1).")
    private double strength = 1;

    double value() {
        return strength;
    }
}
