package io.wavesift.engine.checkpoint;

import io.wavesift.engine.Driver;
import io.wavesift.engine.JavaSerialized;
import io.wavesift.engine.RunContext;
import io.wavesift.engine.input.InputNames;
import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.Sha256;
import io.wavesift.storage.Storage;
import io.wavesift.table.KeyedRow;
import io.wavesift.table.ResultRow;
import io.wavesift.table.RunRecord;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What earlier generations of a run have recorded. It grows with the number of files, as the listing does. */
public final class ResumeState implements InputNames.EarlierPaths {
    /**
     * What is recorded of one input or group.
     *
     * @param variants those that have a result
     * @param intact whether its outputs are still there
     */
    record Recorded(
            String key,
            String stamp,
            String source,
            String sha256,
            List<Serializable> variants,
            @Nullable String group,
            List<String> outputs,
            boolean failed,
            boolean intact)
            implements Serializable {
        static Recorded of(MergedEntry entry, RunContext context) throws IOException {
            List<String> outputs = ResultRow.outputsOf(entry.rows());
            boolean intact = true;
            for (String output : outputs) {
                intact &= context.storage()
                        .status(context.out().child(output))
                        .filter(file -> file.length() > 0)
                        .isPresent();
            }
            Optional<ResultRow.OfInput> result =
                    MergedEntry.resultsIn(entry.rows()).findFirst();
            return new Recorded(
                    entry.key(),
                    entry.stamp(),
                    MergedEntry.sourceOf(entry.rows()).orElse(""),
                    result.map(ResultRow.OfInput::sha256).orElse(""),
                    MergedEntry.variantsOf(entry.rows()),
                    result.map(ResultRow.OfInput::group).orElse(null),
                    outputs,
                    entry.hasFailed(),
                    intact);
        }

        boolean hasResult() {
            return !variants.isEmpty() || !outputs.isEmpty();
        }
    }

    private final Storage storage;
    private final Map<String, Recorded> byKey = new HashMap<>();
    private final Map<String, String> pathBySource = new HashMap<>();

    /** For a run that starts afresh. */
    public ResumeState(Storage storage) {
        this.storage = storage;
    }

    /** Reads the journal, and removes the outputs that killed tasks wrote without recording them. */
    public static ResumeState recover(Driver driver, RunRecord run, int variants) throws IOException {
        RunContext context = driver.context();
        List<JavaSerialized<List<Recorded>>> parts = JournalReader.map(driver, variants, (part, entries) -> {
                    List<Recorded> recorded = new ArrayList<>();
                    for (MergedEntry entry : entries) {
                        recorded.add(Recorded.of(entry, context));
                    }
                    return List.of(JavaSerialized.of(recorded));
                })
                .collect();
        ResumeState state = new ResumeState(context.storage());
        List<String> withoutResult = new ArrayList<>();
        parts.forEach(part -> part.get().forEach(recorded -> {
            if (!recorded.hasResult()) {
                withoutResult.add(recorded.key);
            }
            if (recorded.hasResult() || recorded.failed) {
                state.byKey.put(recorded.key, recorded);
                state.pathBySource.put(recorded.source, recorded.key);
            }
        }));
        if (!run.finished()) {
            Set<String> outputs = state.all().stream()
                    .flatMap(recorded -> recorded.outputs.stream())
                    .collect(Collectors.toSet());
            OutputCleaner.removeUnrecorded(context.folder(), run, withoutResult, outputs);
        }
        return state;
    }

    Collection<Recorded> all() {
        return byKey.values();
    }

    @Nullable
    Recorded get(String key) {
        return byKey.get(key);
    }

    /** Whether a result's output is there. That of a group's member is the group's. */
    boolean isIntact(Recorded recorded) {
        Recorded owner = recorded.group == null ? recorded : byKey.get(KeyedRow.groupKey(recorded.group));
        return owner != null && owner.intact;
    }

    @Override
    public Optional<String> pathOf(Location file) {
        return byKey.isEmpty() ? Optional.empty() : Optional.ofNullable(pathBySource.get(file.toString()));
    }

    @Override
    public boolean isTaken(String path) {
        return byKey.containsKey(path);
    }

    /** A failure has no digest to go by, so it passes to any file of its path once its own file is gone. */
    @Override
    public boolean belongsTo(String path, Entry file) throws IOException {
        Recorded recorded = byKey.get(path);
        if (recorded == null) {
            return false;
        }
        Location earlier = storage.locateRecorded(recorded.source);
        boolean same = storage.status(earlier).isPresent()
                ? storage.real(earlier).equals(storage.real(file.location()))
                : !recorded.hasResult() || (recorded.stamp + "/").startsWith(file.stamp() + "/");
        return same || hasSameContent(file, recorded);
    }

    private boolean hasSameContent(Entry file, Recorded recorded) {
        try {
            return recorded.hasResult()
                    && recorded.stamp.startsWith(file.length() + ":")
                    && Sha256.of(storage, file.location()).equals(recorded.sha256);
        } catch (IOException unreadable) {
            return false;
        }
    }
}
