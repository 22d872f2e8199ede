package io.wavesift.job;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Glob;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import io.wavesift.table.RunFolder;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the input files that a user's paths, folders and globs stand for. */
final class Listing {
    /** A file, with its path relative to the INPUT that it was found under. */
    record Found(String relative, Entry file) {}

    private final Storage storage;
    private final Media media;
    private final List<Location> excluded;
    private final boolean excludedIsOurs;
    private final Map<Location, Found> found = new LinkedHashMap<>();
    private long skipped;

    /**
     * {@code excluded} are real paths that are never entered: the run's own output. Unless a run has written there
     * before, what they hold is the user's, and meeting it is a mistake.
     */
    Listing(Storage storage, Media media, List<Location> excluded, boolean excludedIsOurs) {
        this.excludedIsOurs = excludedIsOurs;
        this.storage = storage;
        this.media = media;
        this.excluded = excluded;
    }

    List<Found> found() {
        return List.copyOf(found.values());
    }

    /** The number of files that are not inputs. */
    long skipped() {
        return skipped;
    }

    /** Adds an INPUT. One that matches nothing is a mistake, unless it is {@code listed}: then it fails by itself. */
    void add(String input, boolean listed) throws IOException {
        Location location = storage.locate(input);
        Optional<Entry> entry = storage.status(location);
        if (entry.isPresent()) {
            if (isExcluded(storage.real(location))) {
                throw new IllegalArgumentException(input + " is where this run writes; choose another -o");
            }
            visit(entry.get(), entry.get().isFolder() ? "" : location.name());
            return;
        }
        Glob.Matches matches = Glob.expand(storage, location);
        if (matches.entries().isEmpty() && listed) {
            found.putIfAbsent(location, new Found(location.name(), new Entry(location, Entry.Kind.BROKEN, 0, 0)));
        } else if (matches.entries().isEmpty()) {
            throw new IllegalArgumentException("no such file or folder: " + input);
        }
        for (Entry match : matches.entries()) {
            if (!isExcluded(storage.real(match.location()))) {
                visit(
                        match,
                        match.location()
                                .tail(Math.max(
                                        1,
                                        match.location().depth()
                                                - matches.base().depth())));
            }
        }
    }

    private void visit(Entry entry, String relative) throws IOException {
        visit(entry, relative, List.of());
    }

    private void visit(Entry entry, String relative, List<Location> realAncestors) throws IOException {
        if (!entry.isFolder()) {
            if (media.includes(entry, storage) || entry.kind() == Entry.Kind.LOCKED) {
                found.putIfAbsent(entry.location(), new Found(relative, entry));
            } else {
                skipped++;
            }
            return;
        }
        Location real = storage.real(entry.location());
        if (isExcluded(real) && !excludedIsOurs && !real.name().equals(RunFolder.WORK)) {
            throw new IllegalArgumentException(entry.location() + " is where this run writes; choose another -o");
        } else if (isExcluded(real) || realAncestors.stream().anyMatch(ancestor -> ancestor.isWithin(real))) {
            return;
        }
        List<Entry> children;
        try {
            children = storage.list(entry.location());
        } catch (IOException e) {
            if (realAncestors.isEmpty() && relative.isEmpty()) {
                throw new IOException("cannot list " + entry.location() + ": " + Storage.describe(e), e);
            }
            // It is reported when an executor fails to open it.
            found.put(entry.location(), new Found(relative, new Entry(entry.location(), Entry.Kind.LOCKED, 0, 0)));
            return;
        }
        List<Location> ancestors =
                Stream.concat(realAncestors.stream(), Stream.of(real)).toList();
        for (Entry child : children) {
            visit(
                    child,
                    (relative.isEmpty() ? "" : relative + "/")
                            + child.location().name(),
                    ancestors);
        }
    }

    private boolean isExcluded(Location real) {
        return excluded.stream().anyMatch(real::isWithin);
    }
}
