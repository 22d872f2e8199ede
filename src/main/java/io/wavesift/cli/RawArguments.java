package io.wavesift.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Under a POSIX locale, which is usual in containers and cron, Java loses every non-ASCII byte of its arguments. Linux
 * still has them. bin/wavesift avoids the loss, but spark-submit does not.
 */
final class RawArguments {
    private static final char LOST_BYTE = '\uFFFD';

    private RawArguments() {}

    /** The arguments read as UTF-8; unchanged if nothing was lost or they are not the end of the command line. */
    static String[] restored(String[] arguments) {
        if (Stream.of(arguments).allMatch(argument -> argument.indexOf(LOST_BYTE) < 0)) {
            return arguments;
        }
        try {
            byte[] line = Files.readAllBytes(Path.of("/proc/self/cmdline"));
            return Arrays.equals(last(arguments.length, new String(line, StandardCharsets.US_ASCII)), arguments)
                    ? last(arguments.length, new String(line, StandardCharsets.UTF_8))
                    : arguments;
        } catch (IOException notLinux) {
            return arguments;
        }
    }

    private static String[] last(int count, String nulTerminatedWords) {
        String[] words = nulTerminatedWords.split("\0", -1);
        int end = words.length - 1;
        return Arrays.copyOfRange(words, Math.max(0, end - count), end);
    }
}
