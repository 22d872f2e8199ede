package io.wavesift.engine.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gives each file found a path of its own, and its clean reference. */
public final class InputNames {
    private static final int PREVIEWS = 4;

    private InputNames() {}

    /**
     * The inputs in order of path.
     *
     * @param references null for a run without any
     * @param known the files that have a path from before the run was resumed
     * @param isTaken whether a path was given out before then
     */
    public static List<Input> assign(
            List<InputListing.Found> found,
            @Nullable ReferenceIndex references,
            Map<String, InputListing.Found> known,
            Predicate<String> isTaken) {
        SortedMap<String, InputListing.Found> named = new TreeMap<>(known);
        Set<InputListing.Found> hasPath = Set.copyOf(known.values());
        // New files are named among all the others, so that they get the names of a fresh run where those are free.
        ShortestNames.assign(found, InputNames::pathWith, (path, file) -> isTaken.test(path) && !hasPath.contains(file))
                .forEach((path, file) -> {
                    if (!hasPath.contains(file)) {
                        named.put(path, file);
                    }
                });
        List<Input> inputs = new ArrayList<>();
        int spacing = (named.size() + PREVIEWS - 1) / PREVIEWS;
        named.forEach((path, file) -> inputs.add(new Input(
                path,
                file.file(),
                references == null ? null : references.matching(path, file.relative(), found.size() == 1),
                inputs.size() % spacing == 0)));
        return inputs;
    }

    private static String pathWith(InputListing.Found file, int extraFolders) {
        return extraFolders == 0
                ? file.relative()
                : ShortestNames.tail(file.file().location(), file.relative().split("/", -1).length + extraFolders);
    }
}
