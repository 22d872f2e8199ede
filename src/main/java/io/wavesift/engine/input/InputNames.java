package io.wavesift.engine.input;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Gives each file found a path of its own, and its clean reference. */
public final class InputNames {
    private static final int PREVIEWS = 4;

    /** The paths that earlier generations of a run have given out. */
    public interface EarlierPaths {
        /** The path that a file at this place had. */
        Optional<String> pathOf(Location file);

        boolean isTaken(String path);

        /** Whether a path belongs to this file, as it was before it was moved or copied here. */
        boolean belongsTo(String path, Entry file) throws IOException;
    }

    private InputNames() {}

    /** The inputs in order of path. {@code references} is null for a run without any. */
    public static List<Input> assign(
            List<InputListing.Found> found, @Nullable ReferenceIndex references, EarlierPaths earlier)
            throws IOException {
        SortedMap<String, InputListing.Found> named = new TreeMap<>();
        List<InputListing.Found> elsewhere = new ArrayList<>();
        for (InputListing.Found file : found) {
            earlier.pathOf(file.file().location())
                    .ifPresentOrElse(path -> named.put(path, file), () -> elsewhere.add(file));
        }
        Set<InputListing.Found> fresh = Collections.newSetFromMap(new IdentityHashMap<>());
        for (InputListing.Found file : elsewhere) {
            if (!takesEarlierPath(file, earlier, named)) {
                fresh.add(file);
            }
        }
        // New files are named among all the others, so that they get the names of a fresh run where those are free.
        ShortestNames.assign(found, InputNames::pathWith, (path, file) -> fresh.contains(file) && earlier.isTaken(path))
                .forEach((path, file) -> {
                    if (fresh.contains(file)) {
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

    private static boolean takesEarlierPath(
            InputListing.Found file, EarlierPaths earlier, Map<String, InputListing.Found> named) throws IOException {
        String source = file.file().location().toString();
        int start = source.length() - file.relative().length();
        for (; start > 0; start = source.lastIndexOf('/', start - 2) + 1) {
            String path = source.substring(start);
            if (!named.containsKey(path) && earlier.belongsTo(path, file.file())) {
                named.put(path, file);
                return true;
            }
        }
        return false;
    }

    private static String pathWith(InputListing.Found file, int extraFolders) {
        return extraFolders == 0
                ? file.relative()
                : ShortestNames.tail(file.file().location(), file.relative().split("/", -1).length + extraFolders);
    }
}
