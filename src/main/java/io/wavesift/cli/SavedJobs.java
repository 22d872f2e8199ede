package io.wavesift.cli;

import io.wavesift.storage.TextLines;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Replaces {@code @FILE} by the arguments in that file. They are separated by white space unless quoted, a {@code #}
 * that starts a word starts a comment, and nothing else is special: no variables, and a backslash is itself.
 */
final class SavedJobs {
    private static final Pattern WORD =
            Pattern.compile("\\G[\\s\\u00A0]*(#.*|(?:\"[^\"]*\"|“[^”]*”|(?<![^\\s=])'[^']*'|[^\\s\\u00A0\"“])+)");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"|“([^”]*)”|(?<![^=])'([^']*)'");
    private static final int DEEPEST = 8;

    private SavedJobs() {}

    static List<String> expand(List<String> arguments, Set<String> commands) throws IOException {
        List<String> expanded = new ArrayList<>();
        expand(arguments, commands, expanded, 0);
        return expanded;
    }

    private static void expand(List<String> arguments, Set<String> commands, List<String> into, int depth)
            throws IOException {
        for (String argument : arguments) {
            if (!argument.startsWith("@") || argument.length() == 1 || new File(argument).exists()) {
                into.add(argument);
                continue;
            }
            String name = argument.substring(1);
            if (depth == DEEPEST) {
                throw new IllegalArgumentException("the saved job " + name + " includes itself");
            }
            List<String> words = wordsOf(name);
            // A job names its command, which the user may have typed as well.
            if (!words.isEmpty() && commands.contains(words.get(0)) && !into.isEmpty()) {
                if (!into.get(0).equals(words.get(0))) {
                    throw new IllegalArgumentException(
                            name + " is a saved " + words.get(0) + " job; put @" + name + " first");
                }
                words = words.subList(1, words.size());
            }
            expand(words, commands, into, depth + 1);
        }
    }

    private static List<String> wordsOf(String file) throws IOException {
        if (!Files.isReadable(Path.of(file)) || Files.isDirectory(Path.of(file))) {
            throw new IllegalArgumentException("cannot read the saved job " + file);
        }
        List<String> words = new ArrayList<>();
        List<String> lines = TextLines.of(Files.readAllBytes(Path.of(file)), file);
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1);
            Matcher word = WORD.matcher(line);
            int end = 0;
            while (word.find()) {
                end = word.end();
                if (!word.group(1).startsWith("#")) {
                    words.add(QUOTED.matcher(word.group(1)).replaceAll("$1$2$3"));
                }
            }
            if (end < line.length()) {
                throw new IllegalArgumentException(file + ", line " + number + ": a quote is not closed");
            }
        }
        return words;
    }
}
