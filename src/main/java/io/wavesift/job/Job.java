package io.wavesift.job;

import io.wavesift.storage.Location;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One command with its settings resolved. {@link JobRunner} does everything that commands have in common. */
public interface Job {
    String command();

    /** Everything that decides the results, by the names of the flags. */
    Map<String, String> settings();

    /** The tables that it writes, even if empty, besides {@link Table#COMMON} and those derived from others. */
    default List<Table<?>> ownTables() {
        return List.of();
    }

    default Media media() {
        return Media.PICTURES;
    }

    /** The {@code images} rows that an input gets when all goes well. */
    default int variants() {
        return 1;
    }

    /** The folder of clean twins, if the inputs have any. */
    default @Nullable Location references() {
        return null;
    }

    /** The folders of other runs that it reads, and must not write over. */
    default List<Location> sources() {
        return List.of();
    }

    /** Does what {@code ledger} does not show as done, and records the outcomes in the journal. */
    void execute(Run run, List<Input> inputs, Ledger ledger) throws IOException;
}
