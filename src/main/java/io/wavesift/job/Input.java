package io.wavesift.job;

import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.storage.Entry;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One input file.
 *
 * @param path its name in the tables and under the output folders
 * @param twins with {@code --reference}, the files there that match it; exactly one should
 * @param previewed whether the report shows crops of it
 */
public record Input(String path, Entry file, @Nullable List<Entry> twins, boolean previewed) implements Serializable {
    /** Opening, planning and recording a file cost about as much as this many of its bytes. */
    private static final long OVERHEAD_BYTES = 50_000;

    /** Changes when the file or its reference does. */
    public String stamp() {
        return twins == null
                ? file.stamp()
                : file.stamp() + twins.stream().map(twin -> "/" + twin.stamp()).collect(Collectors.joining());
    }

    /** A guess at the work that it takes, in bytes. */
    public long cost() {
        return file.length() + OVERHEAD_BYTES;
    }

    /** The clean twin; null if the run has no references. */
    public @Nullable Entry reference() throws BadInputException {
        if (twins == null || twins.size() == 1) {
            return twins == null ? null : twins.get(0);
        }
        throw new BadInputException(
                Reason.MISMATCH,
                twins.isEmpty()
                        ? "--reference has no file of the same relative path"
                        : "--reference has several files that could be its twin: "
                                + twins.stream()
                                        .map(twin -> twin.location().name())
                                        .collect(Collectors.joining(", ")));
    }
}
