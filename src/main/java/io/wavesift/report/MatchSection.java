package io.wavesift.report;

import io.wavesift.report.Chart.Axis;
import io.wavesift.report.Chart.Mark;
import io.wavesift.report.Chart.Scale;
import io.wavesift.table.Rows.ImageRow;
import io.wavesift.table.Rows.MatchRow;
import io.wavesift.table.RunFolder;
import io.wavesift.table.RunRecord;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The scores of a {@code match} run: by camera against the threshold, and the strongest matches one by one. */
final class MatchSection {
    private static final int MOST_CAMERAS = 30;
    private static final int MOST_DOTS = 10;
    private static final int MOST_MATCHES = 100;
    private static final int MOST_UNCOMPARED = 10;
    private static final Comparator<MatchRow> BY_NAME =
            Comparator.comparing(MatchRow::path).thenComparing(MatchRow::camera);
    private static final Comparator<MatchRow> HIGHEST_FIRST =
            Comparator.comparingDouble(MatchSection::pce).reversed().thenComparing(BY_NAME);

    /** One camera's highest scores on each side of the threshold. */
    private record Camera(String name, Shortlist<MatchRow> matches, Shortlist<MatchRow> others) {
        Camera(String name) {
            this(name, new Shortlist<>(MOST_DOTS, HIGHEST_FIRST), new Shortlist<>(MOST_DOTS, HIGHEST_FIRST));
        }

        long compared() {
            return matches.offered() + others.offered();
        }

        double highestScore() {
            return highest(matches.offered() > 0 ? matches : others);
        }
    }

    private final double threshold;
    private final boolean searched;
    private final Map<String, Camera> cameras = new HashMap<>();
    private final Shortlist<MatchRow> matches = new Shortlist<>(MOST_MATCHES, HIGHEST_FIRST);
    private final Shortlist<MatchRow> uncompared = new Shortlist<>(MOST_UNCOMPARED, BY_NAME);
    private final Map<String, String> digests = new HashMap<>();

    MatchSection(RunFolder folder, RunRecord record) throws IOException {
        threshold = Double.parseDouble(record.settings().getOrDefault("threshold", "NaN"));
        searched = !record.settings().getOrDefault("search", "none").equals("none");
        folder.forEach(Table.MATCHES, this::add);
        matches.items().forEach(row -> digests.put(row.path(), Text.MISSING));
    }

    private void add(MatchRow row) {
        if (row.pce() == null) {
            uncompared.offer(row);
        } else if (row.isMatch()) {
            matches.offer(row);
            cameras.computeIfAbsent(row.camera(), Camera::new).matches.offer(row);
        } else {
            cameras.computeIfAbsent(row.camera(), Camera::new).others.offer(row);
        }
    }

    void note(ImageRow row) {
        digests.replace(row.path(), row.file().sha256());
    }

    void write(Page page) {
        if (cameras.isEmpty() && uncompared.offered() == 0) {
            return;
        }
        long compared = cameras.values().stream().mapToLong(Camera::compared).sum();
        page.section("matches", "Matches");
        page.paragraph(Text.count(matches.offered()) + " of " + Text.count(compared, "pair")
                + " of picture and camera scored above the threshold"
                + (Double.isFinite(threshold) ? ", a peak-to-correlation energy (PCE) of " + Text.exact(threshold) : "")
                + ".");
        page.caution("A high score does not prove who took a picture, when, or that it is unaltered: a fingerprint"
                + " can be planted, and cameras of one model can share artefacts. A low score does not rule a camera"
                + " out: resizing, compression and editing weaken the trace.");
        byCamera(page);
        strongest(page);
        page.table(new Listing<>("Pairs that could not be compared", uncompared.items())
                .names("Picture", MatchRow::path)
                .names("Camera", MatchRow::camera)
                .column("Reason", row -> Cell.sentence(Objects.requireNonNullElse(row.reason(), Text.MISSING))));
        page.rest(uncompared.items().size(), uncompared.offered(), "such pair", Table.MATCHES);
    }

    private void byCamera(Page page) {
        Shortlist<Camera> highest = new Shortlist<>(
                MOST_CAMERAS,
                Comparator.comparingDouble(Camera::highestScore).reversed().thenComparing(Camera::name));
        cameras.values().forEach(highest::offer);
        List<Camera> shown = highest.items();
        Chart chart = new Chart(
                "",
                Axis.of("PCE", Scale.SIGNED_LOG),
                Axis.ofNames(
                        shown.stream().map(camera -> Text.name(camera.name)).toList()));
        chart.markThreshold(threshold);
        for (int place = 0; place < shown.size(); place++) {
            addDots(chart.series("match", Mark.DOTS), shown.get(place).matches, place);
            addDots(chart.series("no match", Mark.GREY_DOTS), shown.get(place).others, place);
        }
        page.figure(
                "Scores by camera",
                "A dot is a picture. Each camera shows its " + MOST_DOTS
                        + " highest scores on either side of the threshold.",
                List.of(chart));
        page.table(new Listing<>("", shown)
                .names("Camera", Camera::name)
                .numbers("Pictures compared", camera -> Text.count(camera.compared()))
                .numbers("Matches", camera -> Text.count(camera.matches.offered()))
                .numbers("Highest match", camera -> Text.rounded(highest(camera.matches)))
                .numbers("Highest non-match", camera -> Text.rounded(highest(camera.others))));
        page.rest(shown.size(), cameras.size(), "camera", Table.MATCHES);
    }

    private static void addDots(Chart.Series series, Shortlist<MatchRow> scores, double place) {
        scores.items().forEach(row -> series.add(pce(row), place, Text.name(row.path())));
    }

    private void strongest(Page page) {
        Listing<MatchRow> listing = new Listing<>("Matches, strongest first", matches.items())
                .names("Picture", MatchRow::path)
                .names("Camera", MatchRow::camera)
                .numbers("PCE", row -> Text.rounded(row.pce()))
                .numbers("NCC", row -> Text.fixed(row.ncc(), 4));
        if (searched) {
            listing.numbers("Rotation", row -> row.rotation() + "°")
                    .numbers("Offset", row -> row.shiftX() + ", " + row.shiftY());
        }
        page.table(listing.column(
                "SHA-256 of the picture", row -> Cell.digest(digests.getOrDefault(row.path(), Text.MISSING))));
        page.rest(matches.items().size(), matches.offered(), "matching pair", Table.MATCHES);
    }

    private static double highest(Shortlist<MatchRow> scores) {
        return scores.offered() == 0 ? Double.NaN : pce(scores.items().get(0));
    }

    private static double pce(MatchRow row) {
        return Objects.requireNonNull(row.pce());
    }
}
