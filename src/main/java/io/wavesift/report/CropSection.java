package io.wavesift.report;

import io.wavesift.report.Page.Crop;
import io.wavesift.table.Rows.ImageRow;
import io.wavesift.table.Rows.PreviewRow;
import io.wavesift.table.Rows.Scores;
import io.wavesift.table.Rows.Variant;
import io.wavesift.table.RunFolder;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Crops before and after, and of what was removed. Methods that were given one input share its first crop. */
final class CropSection {
    /** Base64 makes this 2.7 MB of the page. */
    private static final int MOST_BYTES = 2_000_000;

    private static final int MOST_RESULTS = 60;

    private final TreeMap<String, List<PreviewRow>> byInput = new TreeMap<>();
    private final Map<String, Map<Variant, Scores>> scores = new HashMap<>();
    private final Comparator<PreviewRow> order;
    private final boolean comparison;
    private long offered;

    /** This input and all after it stay out, or one would come back with only its later methods. */
    private @Nullable String firstDropped;

    CropSection(RunFolder folder, Results results) throws IOException {
        order = Comparator.comparingInt(row -> results.methodRank(row.variant().method()));
        comparison = results.isComparison();
        folder.forEach(Table.PREVIEWS, this::add);
    }

    private void add(PreviewRow row) {
        offered++;
        if (firstDropped != null && row.path().compareTo(firstDropped) >= 0) {
            return;
        }
        List<PreviewRow> results = byInput.computeIfAbsent(row.path(), unused -> new ArrayList<>());
        results.add(row);
        results.sort(order);
        while (shown() > MOST_RESULTS || bytes() > MOST_BYTES) {
            // Half a comparison misleads, so whole inputs go while there is more than one.
            List<PreviewRow> last = byInput.lastEntry().getValue();
            if (byInput.size() > 1 || last.size() == 1) {
                firstDropped = byInput.pollLastEntry().getKey();
            } else {
                last.remove(last.size() - 1);
            }
        }
    }

    private int shown() {
        return byInput.values().stream().mapToInt(List::size).sum();
    }

    private long bytes() {
        long bytes = 0;
        for (List<PreviewRow> results : byInput.values()) {
            bytes += results.get(0).before().length;
            for (PreviewRow row : results) {
                bytes += (long) row.after().length + row.removed().length;
            }
        }
        return bytes;
    }

    void note(ImageRow row) {
        if (byInput.containsKey(row.path())) {
            scores.computeIfAbsent(row.path(), unused -> new HashMap<>()).put(row.variant(), row.scores());
        }
    }

    void write(Page page) {
        if (byInput.isEmpty()) {
            return;
        }
        page.section("crops", "Before and after");
        page.paragraph("Crops from the centre. What was removed is shown around mid-grey and should look like plain"
                + " noise: outlines in it are lost detail."
                + (scores.values().stream()
                                .flatMap(all -> all.values().stream())
                                .anyMatch(one -> one.psnr() != null)
                        ? " PSNR is the whole input's."
                        : ""));
        byInput.forEach((path, results) -> {
            PreviewRow first = results.get(0);
            Double added = first.variant().addedSigma();
            page.crops(Text.name(path) + (added == null ? "" : ", " + Results.label(added)), groups(results));
        });
        page.rest(shown(), offered, "preview", Table.PREVIEWS);
    }

    private List<List<Crop>> groups(List<PreviewRow> results) {
        PreviewRow first = results.get(0);
        Crop before =
                new Crop(first.before(), "Before" + decibels(scoresOf(first).psnrInput()));
        if (!comparison) {
            return List.of(List.of(before), List.of(after(first, "After")), List.of(removed(first)));
        }
        List<List<Crop>> groups = new ArrayList<>(List.of(List.of(before)));
        results.forEach(row ->
                groups.add(List.of(after(row, Text.name(row.variant().method())), removed(row))));
        return groups;
    }

    private Crop after(PreviewRow row, String name) {
        return new Crop(row.after(), name + decibels(scoresOf(row).psnr()));
    }

    private static Crop removed(PreviewRow row) {
        return new Crop(row.removed(), "Removed, ×" + Text.fixed(row.magnification(), 0));
    }

    private Scores scoresOf(PreviewRow row) {
        return scores.getOrDefault(row.path(), Map.of()).getOrDefault(row.variant(), new Scores(null, null, null, 0));
    }

    private static String decibels(@Nullable Double psnr) {
        return psnr == null ? "" : ", " + Text.fixed(psnr, 2) + " dB";
    }
}
