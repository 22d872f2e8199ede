package io.wavesift.job;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each file found a path of its own, and its clean twin. */
final class InputNames {
    private static final int PREVIEWS = 4;

    private InputNames() {}

    /** {@code references} is null for a run without any. The result is in order of path. */
    static List<Input> assign(
            List<Listing.Found> found, @Nullable List<Listing.Found> references, Ledger ledger, Storage storage)
            throws IOException {
        Map<String, List<Entry>> twinsByName = references == null ? Map.of() : byNameAndStem(references);
        TreeMap<String, Listing.Found> named = uniquePaths(found, ledger, storage);
        List<Input> inputs = new ArrayList<>();
        int spacing = (named.size() + PREVIEWS - 1) / PREVIEWS;
        named.forEach((path, file) -> {
            List<Entry> twins = null;
            if (references != null) {
                twins = // A reference that is a single file is listed under the empty path too.
                        found.size() == 1 && twinsByName.containsKey("=")
                                ? twinsByName.get("=")
                                : Stream.of(
                                                "=" + path,
                                                "=" + file.relative(),
                                                file.relative(),
                                                stem(path),
                                                stem(file.relative()))
                                        .map(twinsByName::get)
                                        .filter(Objects::nonNull)
                                        .findFirst()
                                        .orElse(List.of());
            }
            inputs.add(new Input(path, file.file(), twins, inputs.size() % spacing == 0));
        });
        return inputs;
    }

    /** Files that would share a path get as many of their parent folders in front as tell them apart. */
    private static TreeMap<String, Listing.Found> uniquePaths(List<Listing.Found> found, Ledger ledger, Storage storage)
            throws IOException {
        TreeMap<String, Listing.Found> named = new TreeMap<>();
        List<Listing.Found> pending = new ArrayList<>();
        for (Listing.Found file : found) {
            Optional<String> finished = ledger.pathOf(file.file().location());
            if (finished.isEmpty()) {
                pending.add(file);
            } else if (file.file().kind() != Entry.Kind.BROKEN) {
                // One that was finished and is now out of reach keeps its result, as if it were not listed.
                named.put(finished.get(), file);
            }
        }
        named.putAll(ShortestNames.assign(
                pending,
                InputNames::pathWith,
                (path, file) -> named.containsKey(path) || ledger.belongsToAnother(path, file.file(), storage)));
        return named;
    }

    private static String pathWith(Listing.Found file, int extraFolders) {
        int names = file.relative().split("/", -1).length + extraFolders;
        return extraFolders == 0
                ? file.relative()
                : ShortestNames.tail(file.file().location(), names);
    }

    private static Map<String, List<Entry>> byNameAndStem(List<Listing.Found> references) {
        Map<String, List<Entry>> index = new HashMap<>();
        for (Listing.Found reference : references) {
            for (String key : List.of("=" + reference.relative(), stem(reference.relative()))) {
                index.computeIfAbsent(key, unused -> new ArrayList<>()).add(reference.file());
            }
        }
        return index;
    }

    private static String stem(String path) {
        int dot = path.lastIndexOf('.');
        return dot > path.lastIndexOf('/') + 1 ? path.substring(0, dot) : path;
    }
}
