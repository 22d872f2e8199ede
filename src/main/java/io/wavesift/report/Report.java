package io.wavesift.report;

import io.wavesift.table.RunFolder;
import io.wavesift.table.RunRecord;
import java.io.IOException;

/** Writes a run's report.html from its tables. */
public final class Report {
    private Report() {}

    public static void write(RunFolder folder, RunRecord record) throws IOException {}
}
