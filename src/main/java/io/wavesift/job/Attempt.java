package io.wavesift.job;

import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.storage.OutputException;
import io.wavesift.storage.Retries;
import io.wavesift.storage.Storage;
import io.wavesift.table.Rows.FailureRow;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BinaryOperator;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A value, or why an input gave none. */
public record Attempt<T>(@Nullable T value, String reason, String message) implements Serializable {
    /**
     * Runs work on one input, trying again after storage faults. Whatever is wrong with the input ends here, so that
     * it cannot stop the others.
     *
     * @throws OutputException if the output cannot be written, which stops the job
     */
    public static <T> Attempt<T> of(Retries.Attempt<T> work) throws OutputException {
        try {
            stopIfKilled();
            return succeeded(Retries.attempt(work));
        } catch (IOException | RuntimeException | OutOfMemoryError fault) {
            stopIfKilled();
            Throwable cause = fault instanceof UncheckedIOException unchecked ? unchecked.getCause() : fault;
            if (cause instanceof OutputException output) {
                throw output;
            } else if (cause instanceof BadInputException bad) {
                return failed(bad.reason(), Storage.describe(bad));
            } else if (cause instanceof IOException) {
                return failed(Reason.UNREADABLE, Storage.describe(cause));
            } else if (cause instanceof OutOfMemoryError) {
                return failed(Reason.TOO_LARGE, "ran out of memory; give each core more");
            }
            LoggerFactory.getLogger(Attempt.class).error("An input met a fault in Wavesift", cause);
            return failed(Reason.UNSUPPORTED, "a fault in Wavesift, with details in the log: " + cause);
        }
    }

    public static <T> Attempt<T> succeeded(T value) {
        return new Attempt<>(value, "", "");
    }

    public static <T> Attempt<T> failed(Reason reason, String message) {
        return new Attempt<>(null, reason.label(), message);
    }

    /** The first failure, or both values merged. */
    public Attempt<T> merged(Attempt<T> other, BinaryOperator<T> merge) {
        if (value == null || other.value == null) {
            return value == null ? this : other;
        }
        return succeeded(merge.apply(value, other.value));
    }

    /** The same, with what was being tried in front of any failure's message. */
    public Attempt<T> during(String activity) {
        return new Attempt<>(value, reason, activity + message);
    }

    /** The failure's row. */
    public List<Record> failure(Input input) {
        return List.of(new FailureRow(input.path(), reason, input.file().location() + ": " + message));
    }

    /** A task that was told to stop must not blame its input for the interruption. */
    private static void stopIfKilled() {
        TaskContext task = TaskContext.get();
        if (task != null && task.isInterrupted()) {
            throw new TaskKilledException();
        }
    }
}
