package io.wavesift.engine.checkpoint;

import io.wavesift.engine.Driver;
import io.wavesift.engine.JavaSerialized;
import io.wavesift.engine.RunContext;
import io.wavesift.table.KeyedRow;
import io.wavesift.table.ResultRow;
import io.wavesift.table.Rows.FailureRow;
import io.wavesift.table.RunRecord;
import io.wavesift.table.Table;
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
public final class ResumeState {
    /**
     * What is recorded of one input or group.
     *
     * @param variants those that have a result
     * @param failure its message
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
            @Nullable String failure,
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
                    Table.FAILURES
                            .select(entry.rows())
                            .map(FailureRow::message)
                            .findFirst()
                            .orElse(null),
                    intact);
        }

        boolean hasResult() {
            return !variants.isEmpty() || !outputs.isEmpty();
        }
    }

    private final Map<String, Recorded> byKey = new HashMap<>();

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
        ResumeState state = new ResumeState();
        List<String> withoutResult = new ArrayList<>();
        parts.forEach(part -> part.get().forEach(recorded -> {
            if (!recorded.hasResult()) {
                withoutResult.add(recorded.key);
            }
            if (recorded.hasResult() || recorded.failure != null) {
                state.byKey.put(recorded.key, recorded);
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

    /** Whether a result's output is there. For a member of a group, that is the group's output. */
    boolean isIntact(Recorded recorded) {
        Recorded owner = recorded.group == null ? recorded : byKey.get(KeyedRow.groupKey(recorded.group));
        return owner != null && owner.intact;
    }
}
