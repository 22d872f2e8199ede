package io.wavesift.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** The entry point, for bin/wavesift and for spark-submit. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        SparkLog.sendToFile();
        // Not the locale's encoding, which under POSIX would turn every accented name into question marks.
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        int status = new Cli(out, err, SparkSource.own()).execute(RawArguments.restored(arguments));
        // YARN takes any System.exit in cluster mode for a failure.
        if (status != Cli.DONE || !SparkLog.isClusterMode()) {
            System.exit(status);
        }
    }
}
