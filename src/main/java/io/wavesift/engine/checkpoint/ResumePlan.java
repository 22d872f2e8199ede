package io.wavesift.engine.checkpoint;

import io.wavesift.engine.input.Input;
import io.wavesift.engine.input.InputListing;
import io.wavesift.engine.input.InputNames;
import io.wavesift.engine.input.ReferenceIndex;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.storage.Entry;
import io.wavesift.table.KeyedRow;
import io.wavesift.table.Rows.FailureRow;
import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a generation does. A fresh run is one with nothing recorded.
 *
 * <p>Every input has a result or a failure. A result stands while its output is there, and its file and reference are
 * unchanged or out of reach. Every other input that is listed is done again, and what comes of that replaces its record.
 * Inputs that are not listed keep their records, but a result whose output is gone becomes a failure, and the failure of
 * a deleted file is dropped. {@link GroupResume} extends this to results that several inputs make together.
 */
public final class ResumePlan {
    private final ResumeState state;
    private final InputListing listing;
    private final int variants;
    private final Map<String, Input> inputs = new LinkedHashMap<>();

    public ResumePlan(ResumeState state, InputListing listing, @Nullable ReferenceIndex references, int variants)
            throws IOException {
        this.state = state;
        this.listing = listing;
        this.variants = variants;
        for (Input input : InputNames.assign(listing.found(), references, state)) {
            if (input.file().kind() == Entry.Kind.FILE || !isComplete(state.get(input.path()))) {
                inputs.put(input.path(), input);
            }
        }
    }

    /** The inputs in order of path, less those that are finished and out of reach. */
    public List<Input> inputs() {
        return List.copyOf(inputs.values());
    }

    /** The inputs that lack a result in some variant. */
    public List<Input> unfinished() {
        return inputs.values().stream().filter(input -> !isFinished(input)).toList();
    }

    public boolean isFinished(Input input, Serializable variant) {
        return standingVariants(input).contains(variant);
    }

    boolean isFinished(Input input) {
        return standingVariants(input).size() >= variants;
    }

    /** Writes the decisions into the journal before any work, so that no kill can leave an input without a record. */
    public void record(Journal journal) throws IOException {
        for (Input input : inputs.values()) {
            ResumeState.Recorded recorded = state.get(input.path());
            if (!isFinished(input)) {
                JournalEntry pending = journal.pending(input, input.stamp());
                journal.add(
                        recorded == null || state.isIntact(recorded)
                                ? List.of(pending)
                                : List.of(pending, journal.withdrawal(input.path())));
            } else if (recorded != null && recorded.group() == null) {
                journal.add(moved(journal, input, recorded));
            }
        }
        for (ResumeState.Recorded recorded : state.all()) {
            if (KeyedRow.isGroupKey(recorded.key())) {
                journal.add(recorded.intact() ? List.of() : List.of(journal.withdrawal(recorded.key())));
            } else if (!inputs.containsKey(recorded.key()) && !isComplete(recorded)) {
                journal.add(forUnlisted(journal, recorded));
            }
        }
    }

    /** The entry that gives a standing result its file's new place, if it has one. */
    static List<JournalEntry> moved(Journal journal, Input input, ResumeState.Recorded recorded) {
        return recorded.source().equals(input.source()) ? List.of() : List.of(journal.pending(input, recorded.stamp()));
    }

    ResumeState state() {
        return state;
    }

    @Nullable
    Input listed(String path) {
        return inputs.get(path);
    }

    InputListing.Absence absenceOf(ResumeState.Recorded recorded) {
        return listing.absenceOf(recorded.source());
    }

    private List<JournalEntry> forUnlisted(Journal journal, ResumeState.Recorded recorded) {
        if (absenceOf(recorded) == InputListing.Absence.DELETED) {
            return List.of(journal.withdrawal(recorded.key()));
        } else if (recorded.failed()) {
            return List.of();
        }
        String cause = "its result is no longer whole; resume with it among the inputs";
        FailureRow failure = FailureRow.of(recorded.key(), recorded.source(), Reason.UNREADABLE, cause);
        return List.of(journal.entry(recorded.key(), "", List.of(failure)));
    }

    private List<Serializable> standingVariants(Input input) {
        ResumeState.Recorded recorded = state.get(input.path());
        boolean stands = recorded != null && state.isIntact(recorded) && input.isUnchangedSince(recorded.stamp());
        return recorded != null && stands ? recorded.variants() : List.of();
    }

    private boolean isComplete(ResumeState.@Nullable Recorded recorded) {
        return recorded != null && recorded.variants().size() >= variants && state.isIntact(recorded);
    }
}
