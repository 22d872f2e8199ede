package io.wavesift.cli;

import picocli.CommandLine.Option;

/** {@code --quiet}, for every command that prints its results. */
final class QuietFlag {
    @Option(
            names = {"-q", "--quiet"},
            order = 83,
            description = "Show only errors.")
    private boolean quiet;

    boolean isSet() {
        return quiet;
    }
}
