package io.wavesift.job;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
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
            ledger.pathOf(file.file().location())
                    .ifPresentOrElse(path -> named.put(path, file), () -> pending.add(file));
        }
        List<Listing.Found> clashing = pending;
        for (int extra = 0; !clashing.isEmpty(); extra++) {
            Map<String, List<Listing.Found>> claims = new TreeMap<>();
            for (Listing.Found file : clashing) {
                List<Listing.Found> rivals = claims.computeIfAbsent(pathWith(file, extra), unused -> new ArrayList<>());
                rivals.add(file);
            }
            clashing = new ArrayList<>();
            for (Map.Entry<String, List<Listing.Found>> claim : claims.entrySet()) {
                Listing.Found first = claim.getValue().get(0);
                if (claim.getValue().size() == 1
                        && !named.containsKey(claim.getKey())
                        && !ledger.belongsToAnother(claim.getKey(), first.file(), storage)) {
                    named.put(claim.getKey(), first);
                } else {
                    clashing.addAll(claim.getValue());
                }
            }
        }
        return named;
    }

    private static String pathWith(Listing.Found file, int extraFolders) {
        Location location = file.file().location();
        int names = file.relative().split("/", -1).length + extraFolders;
        if (names <= location.depth()) {
            return extraFolders == 0 ? file.relative() : location.tail(names);
        }
        // The whole path is not enough: it is on two file systems, or is another file's relative path.
        String place = UUID.nameUUIDFromBytes((location.uri() + names).getBytes(StandardCharsets.UTF_8))
                .toString();
        return place.substring(0, 8) + "/" + location.tail(names);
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
