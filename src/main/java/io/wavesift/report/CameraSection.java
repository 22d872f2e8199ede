package io.wavesift.report;

import io.wavesift.table.Rows.FingerprintRow;
import io.wavesift.table.RunFolder;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.Comparator;

/** The cameras of a {@code fingerprint} run, the least supported first. */
final class CameraSection {
    private static final int MOST_CAMERAS = 100;

    private CameraSection() {}

    static void write(Page page, RunFolder folder) throws IOException {
        Shortlist<FingerprintRow> cameras = new Shortlist<>(
                MOST_CAMERAS, Comparator.comparingInt(FingerprintRow::images).thenComparing(FingerprintRow::camera));
        folder.forEach(Table.FINGERPRINTS, cameras::offer);
        if (cameras.offered() == 0) {
            return;
        }
        page.section("cameras", "Cameras");
        page.paragraph(Text.count(cameras.offered(), "fingerprint")
                + ". More reference pictures make a cleaner one, so the cameras with the fewest come first.");
        page.table(new Listing<>("", cameras.items())
                .names("Camera", FingerprintRow::camera)
                .numbers("Pictures", row -> Text.count(row.images()))
                .numbers("Size", row -> Text.size(row.width(), row.height()))
                .column("File", row -> Cell.word(row.output()))
                .column("SHA-256 of the fingerprint", row -> Cell.digest(row.sha256())));
        page.rest(cameras.items().size(), cameras.offered(), "camera", Table.FINGERPRINTS);
    }
}
