package io.wavesift.engine.input;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The clean files of {@code --reference}, which match an input by relative path whatever the extension. */
public final class ReferenceIndex {
    private final Map<String, List<Entry>> byPath = new HashMap<>();
    private final Map<String, List<Entry>> byStem = new HashMap<>();
    private final Entry root;

    /** Lists a folder or takes a single file, through a listing of its own. */
    public ReferenceIndex(Location location, InputListing listing) throws IOException {
        root = listing.status(location)
                .orElseThrow(() -> new IllegalArgumentException("--reference: no such folder: " + location));
        listing.add(location.url(), false);
        if (root.isFolder() && listing.found().isEmpty()) {
            throw new IllegalArgumentException("--reference: no " + listing.noun() + " found in " + location);
        }
        for (InputListing.Found file : listing.found()) {
            byPath.computeIfAbsent(file.relative(), unused -> new ArrayList<>()).add(file.file());
            byStem.computeIfAbsent(stem(file.relative()), unused -> new ArrayList<>())
                    .add(file.file());
        }
    }

    /** A single reference file goes with an only input, whatever their names. */
    List<Entry> matching(String path, String relative, boolean isOnlyInput) {
        if (isOnlyInput && !root.isFolder()) {
            return List.of(root);
        }
        return Stream.of(
                        byPath.get(path),
                        byPath.get(relative),
                        byStem.get(relative),
                        byStem.get(stem(path)),
                        byStem.get(stem(relative)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(List.of());
    }

    private static String stem(String path) {
        int dot = path.lastIndexOf('.');
        return dot > path.lastIndexOf('/') + 1 ? path.substring(0, dot) : path;
    }
}
