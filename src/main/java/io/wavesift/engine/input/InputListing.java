package io.wavesift.engine.input;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Glob;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import io.wavesift.table.RunFolder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds the files that a user's paths, folders and globs stand for. */
public final class InputListing {
    /** A file, with its path relative to the INPUT that it was found under. */
    public record Found(String relative, Entry file) {}

    /** Why a file that an earlier generation knew is not among the readable files found. */
    public enum Absence {
        /** It is still there, but was not named this time. */
        NOT_LISTED,
        /** Its folder was searched, or holds other inputs, and it is gone from there. */
        DELETED,
        /** It may be on a disk that is not mounted, or behind a broken link or a locked folder. */
        OUT_OF_REACH
    }

    private final Storage storage;
    private final InputFilter filter;
    private final OwnFiles own;
    private final Map<Location, Found> found = new LinkedHashMap<>();
    private final Set<String> searched = new HashSet<>();
    private final Set<String> unreachable = new HashSet<>();
    private final Set<String> foldersOfNamedFiles = new HashSet<>();
    private long skipped;

    public InputListing(Storage storage, InputFilter filter, OwnFiles own) {
        this.storage = storage;
        this.filter = filter;
        this.own = own;
    }

    public List<Found> found() {
        return List.copyOf(found.values());
    }

    /** The number of files that are not inputs. */
    public long skipped() {
        return skipped;
    }

    String noun() {
        return filter.noun();
    }

    Optional<Entry> status(Location location) throws IOException {
        return storage.status(location);
    }

    /** Adds an INPUT. One that matches nothing is a mistake, unless it is {@code listed}: then it fails by itself. */
    public void add(String input, boolean listed) throws IOException {
        Location location = storage.locate(input);
        Optional<Entry> entry = storage.status(location);
        if (entry.isPresent()) {
            own.requireOutside(storage.real(location), input);
            addNamed(entry.get(), entry.get().isFolder() ? "" : location.name());
            return;
        }
        Glob.Matches matches = Glob.expand(storage, location);
        if (matches.entries().isEmpty() && listed) {
            unreachable.add(location.toString());
            found.putIfAbsent(location, new Found(location.name(), new Entry(location, Entry.Kind.BROKEN, 0, 0)));
        } else if (matches.entries().isEmpty()) {
            throw new IllegalArgumentException("no such file or folder: " + input);
        }
        for (Entry match : matches.entries()) {
            if (!own.contain(storage.real(match.location()))) {
                int names =
                        Math.max(1, match.location().depth() - matches.base().depth());
                addNamed(match, match.location().tail(names));
            }
        }
    }

    /** {@code source} is a full path, as the tables give it. */
    public Absence absenceOf(String source) {
        List<String> ancestors = new ArrayList<>();
        for (int end = source.length(); end > 0; end = source.lastIndexOf('/', end - 1)) {
            ancestors.add(source.substring(0, end));
        }
        if (ancestors.stream().anyMatch(unreachable::contains)) {
            return Absence.OUT_OF_REACH;
        } else if (ancestors.stream().anyMatch(searched::contains)) {
            return Absence.DELETED;
        }
        try {
            Location file = storage.locateRecorded(source);
            boolean besideInputs = foldersOfNamedFiles.contains(file.parent().toString());
            return storage.status(file)
                    .map(entry -> switch (entry.kind()) {
                        case FILE -> Absence.NOT_LISTED;
                        case FOLDER, SPECIAL -> Absence.DELETED;
                        case BROKEN, LOCKED -> Absence.OUT_OF_REACH;
                    })
                    .orElse(besideInputs ? Absence.DELETED : Absence.OUT_OF_REACH);
        } catch (IOException unreadable) {
            return Absence.OUT_OF_REACH;
        }
    }

    private void addNamed(Entry entry, String relative) throws IOException {
        if (entry.isFolder()) {
            searched.add(entry.location().toString());
        } else {
            foldersOfNamedFiles.add(entry.location().parent().toString());
        }
        visit(entry, relative, List.of());
    }

    private void visit(Entry entry, String relative, List<Location> realAncestors) throws IOException {
        if (!entry.isFolder()) {
            visitFile(entry, relative);
            return;
        }
        Location real = storage.real(entry.location());
        if (!own.hasRun() && !real.name().equals(RunFolder.WORK)) {
            own.requireOutside(real, entry.location());
        }
        if (own.contain(real) || realAncestors.stream().anyMatch(ancestor -> ancestor.isWithin(real))) {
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
            visitFile(new Entry(entry.location(), Entry.Kind.LOCKED, 0, 0), relative);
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

    private void visitFile(Entry file, String relative) throws IOException {
        if (file.kind() == Entry.Kind.BROKEN || file.kind() == Entry.Kind.LOCKED) {
            unreachable.add(file.location().toString());
        }
        if (file.kind() != Entry.Kind.LOCKED && !filter.includes(file, storage)) {
            skipped++;
            return;
        } else if (own.willBeRemoved() && file.kind() == Entry.Kind.FILE) {
            // It may be a link to an output.
            own.requireOutside(storage.real(file.location()), file.location());
        }
        found.putIfAbsent(file.location(), new Found(relative, file));
    }
}
