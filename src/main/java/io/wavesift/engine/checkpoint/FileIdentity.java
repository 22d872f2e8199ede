package io.wavesift.engine.checkpoint;

import io.wavesift.engine.input.InputListing;
import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.Sha256;
import io.wavesift.storage.Storage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Recognises the files that a run has records of, also after they were moved or copied. */
final class FileIdentity {
    private final ResumeState state;
    private final InputListing listing;
    private final Storage storage;
    private final Map<String, InputListing.Found> known = new HashMap<>();

    /** Pairs of an old and a new INPUT folder, between which some file has been seen to move. */
    private final Set<List<String>> movedFolders = new HashSet<>();

    private FileIdentity(ResumeState state, InputListing listing, Storage storage) {
        this.state = state;
        this.listing = listing;
        this.storage = storage;
    }

    /** The listed files that have a record, by its path. */
    static Map<String, InputListing.Found> match(ResumeState state, InputListing listing, Storage storage)
            throws IOException {
        return state.all().isEmpty() ? Map.of() : new FileIdentity(state, listing, storage).match();
    }

    private Map<String, InputListing.Found> match() throws IOException {
        Map<String, String> pathBySource = new HashMap<>();
        state.all().forEach(recorded -> pathBySource.put(recorded.source(), recorded.key()));
        List<InputListing.Found> unknown = new ArrayList<>();
        for (InputListing.Found file : listing.found()) {
            String path = pathBySource.get(file.file().location().toString());
            if (path == null || known.putIfAbsent(path, file) != null) {
                unknown.add(file);
            }
        }
        // A path that was lengthened to tell two folders apart holds the old folder's name, so it is found by the
        // stamp.
        Map<String, List<ResumeState.Recorded>> byStamp = state.all().stream()
                .filter(recorded -> recorded.group() == null
                        && !known.containsKey(recorded.key())
                        && !recorded.stamp().isEmpty())
                .collect(
                        Collectors.groupingBy(recorded -> recorded.stamp().split("/", -1)[0] + nameOf(recorded.key())));
        // The second round is for failures, which may be recognised only by the moves that the first round saw.
        for (int round = 0; round < 2; round++) {
            List<InputListing.Found> left = new ArrayList<>();
            for (InputListing.Found file : unknown) {
                List<ResumeState.Recorded> alike =
                        byStamp.getOrDefault(file.file().stamp() + nameOf(file.relative()), List.of());
                if (!claims(file, alike, round == 1)) {
                    left.add(file);
                }
            }
            unknown = left;
        }
        return known;
    }

    private boolean claims(InputListing.Found file, List<ResumeState.Recorded> alike, boolean failures)
            throws IOException {
        String source = file.file().location().toString();
        List<ResumeState.Recorded> candidates = new ArrayList<>();
        for (int start = source.length() - file.relative().length();
                start > 0;
                start = source.lastIndexOf('/', start - 2) + 1) {
            Optional.ofNullable(state.get(source.substring(start))).ifPresent(candidates::add);
        }
        alike.stream()
                .filter(recorded -> recorded.key().endsWith("/" + file.relative()))
                .sorted(Comparator.comparing(ResumeState.Recorded::key))
                .forEach(candidates::add);
        for (ResumeState.Recorded recorded : candidates) {
            List<String> move = List.of(folderOf(recorded.source(), file), folderOf(source, file));
            if (!known.containsKey(recorded.key())
                    && (failures ? inheritsFailure(recorded, move) : isSame(file.file(), recorded))) {
                known.put(recorded.key(), file);
                movedFolders.add(move);
                return true;
            }
        }
        return false;
    }

    private boolean isSame(Entry file, ResumeState.Recorded recorded) throws IOException {
        Location earlier = storage.locateRecorded(recorded.source());
        if (storage.status(earlier).isEmpty()) {
            return (recorded.stamp() + "/").startsWith(file.stamp() + "/") || hasSameContent(file, recorded);
        }
        // A copy in a folder of another name may be meant for another group, while the original stays in its own.
        boolean mayBeCopy = recorded.group() == null
                || earlier.parent().name().equals(file.location().parent().name());
        return storage.real(earlier).equals(storage.real(file.location()))
                || (mayBeCopy && hasSameContent(file, recorded));
    }

    /** The failures table has neither a stamp nor a digest, so a failure follows its file only along with its folder. */
    private boolean inheritsFailure(ResumeState.Recorded recorded, List<String> move) {
        return !recorded.hasResult()
                && (movedFolders.contains(move)
                        || listing.absenceOf(recorded.source()) == InputListing.Absence.DELETED);
    }

    private boolean hasSameContent(Entry file, ResumeState.Recorded recorded) {
        try {
            return recorded.hasResult()
                    && recorded.stamp().startsWith(file.length() + ":")
                    && Sha256.of(storage, file.location()).equals(recorded.sha256());
        } catch (IOException unreadable) {
            return false;
        }
    }

    private static String folderOf(String source, InputListing.Found file) {
        return source.substring(0, Math.max(0, source.length() - file.relative().length()));
    }

    private static String nameOf(String path) {
        return "/" + path.substring(path.lastIndexOf('/') + 1);
    }
}
