package io.wavesift.report;

/** Writes a run's report.html from its tables. */
public final class Report {
    private Report() {}

    public static void write(RunFolder folder, RunRecord record) throws IOException {}
}
