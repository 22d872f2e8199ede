package io.wavesift.storage;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.GlobPattern;

/** Expands {@code * ? [a-z] {a,b}} within names, and {@code **} for any depth of folders. */
public final class Glob {
    private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
    private static final int DEEPEST = 40;

    /** The entries that a pattern matched, and the last folder before its first wildcard. */
    public record Matches(Location base, List<Entry> entries) {}

    private Glob() {}

    /** Leading names that exist are taken as they are, even if they look like patterns. */
    public static Matches expand(Storage storage, Location pattern) throws IOException {
        Deque<String> names = new ArrayDeque<>();
        Location base = pattern;
        while (base.depth() > 0 && (names.isEmpty() || storage.status(base).isEmpty())) {
            names.addFirst(base.name());
            base = base.parent();
        }
        Set<Entry> entries = new LinkedHashSet<>();
        if (names.stream().anyMatch(name -> WILDCARD.matcher(name).find())) {
            collect(storage, base, List.copyOf(names), DEEPEST, entries);
        }
        return new Matches(base, List.copyOf(entries));
    }

    private static void collect(Storage storage, Location folder, List<String> names, int depthLeft, Set<Entry> found)
            throws IOException {
        List<String> rest = names.subList(1, names.size());
        boolean anyDepth = names.get(0).equals("**") && !rest.isEmpty();
        if (anyDepth) {
            collect(storage, folder, rest, depthLeft, found);
        }
        Predicate<String> matches = matcher(names.get(0));
        List<Entry> entries;
        try {
            entries = storage.list(folder);
        } catch (IOException e) {
            found.add(new Entry(folder, Entry.Kind.LOCKED, 0, 0));
            return;
        }
        for (Entry entry : entries) {
            if (!matches.test(entry.location().name())) {
                continue;
            }
            if (rest.isEmpty()) {
                found.add(entry);
            } else if (entry.isFolder()
                    && depthLeft > 0
                    && !storage.real(folder).isWithin(storage.real(entry.location()))) {
                collect(storage, entry.location(), anyDepth ? names : rest, depthLeft - 1, found);
            }
        }
    }

    private static Predicate<String> matcher(String pattern) {
        try {
            GlobPattern glob = new GlobPattern(pattern);
            return name -> name.equals(pattern) || glob.matches(name);
        } catch (RuntimeException notAPattern) {
            return pattern::equals;
        }
    }
}
