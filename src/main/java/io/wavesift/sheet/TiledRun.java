package io.wavesift.sheet;

import io.wavesift.denoise.Findings;
import io.wavesift.job.Attempt;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.job.Parcel;
import io.wavesift.job.Run;
import io.wavesift.job.Site;
import io.wavesift.tile.TileGrid;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/**
 * Takes inputs through prepare, measure and merge as often as their denoisers need, apply, and assemble. The driver
 * holds only the merged statistics between passes. Inputs go in groups, which bounds the scratch space.
 */
public final class TiledRun {
    private static final long GROUP_SAMPLES = 1L << 32;
    /** Each input's merged histograms take up to a megabyte or two on the driver. */
    private static final int GROUP_INPUTS = 128;

    /** Small tiles share a task, up to about this many pixels. */
    private static final long TASK_PIXELS = 1 << 23;

    private final Run run;
    private final List<Item> items = new ArrayList<>();

    /** An input in work. */
    private static final class Item implements Serializable {
        private static final long serialVersionUID = 1L;

        private final Input input;
        private final List<TiledSheet> sheets = new ArrayList<>();
        private final Map<Integer, SheetResult> results = new TreeMap<>();
        private Attempt<TiledInput> state;
        private long nanos;

        Item(Input input, String scratch, Attempt<TiledInput> state, long nanos) {
            this.input = input;
            this.state = state;
            this.nanos = nanos;
            TiledInput tiled = state.value();
            List<TiledInput.Part> parts = tiled == null ? List.of() : tiled.parts();
            long pixels = parts.stream()
                    .mapToLong(part -> part.sheet().shape().pixels())
                    .sum();
            for (TiledInput.Part part : parts) {
                sheets.add(new TiledSheet(
                        part,
                        scratch + "/" + sheets.size(),
                        pixels,
                        Findings.none(part.sheet().shape())));
            }
        }
    }

    private record Tiles(int sheet, int from, int to) implements Serializable {}

    private TiledRun(Run run) {
        this.run = run;
    }

    public static void execute(Run run, List<? extends TiledInput.Preparation> inputs) throws IOException {
        List<TiledInput.Preparation> group = new ArrayList<>();
        long samples = 0;
        for (int i = 0; i < inputs.size(); i++) {
            group.add(inputs.get(i));
            samples += inputs.get(i).samples();
            if (i == inputs.size() - 1 || samples >= GROUP_SAMPLES || group.size() >= GROUP_INPUTS) {
                new TiledRun(run).process(List.copyOf(group), run.site().scratch("tiles-" + i));
                group.clear();
                samples = 0;
            }
        }
    }

    private void process(List<TiledInput.Preparation> group, String scratch) throws IOException {
        items.addAll(run.each(Run.singly(group), (desk, one) -> {
            long start = System.nanoTime();
            // A folder for each attempt, so that a speculated twin cannot replace files that are being read.
            String own = scratch + "/" + UUID.randomUUID();
            Attempt<TiledInput> prepared = Attempt.of(() -> one.get(0).prepare(desk, own));
            return List.of(new Item(one.get(0).input(), own, prepared, System.nanoTime() - start));
        }));
        for (List<int[]> open = unfinished(); !open.isEmpty(); open = unfinished()) {
            pass(open);
        }
        run.site().underway().reset();
        run.each(Run.singly(items), (desk, one) -> {
            assemble(desk, one.get(0));
            return List.of();
        });
        run.site().storage().delete(run.site().out().child(scratch));
    }

    /** The item and sheet numbers of the sheets that have a pass to go. */
    private List<int[]> unfinished() {
        List<int[]> open = new ArrayList<>();
        for (int i = 0; i < items.size(); i++) {
            Item item = items.get(i);
            for (int s = 0; s < item.sheets.size(); s++) {
                if (item.state.value() != null && !item.results.containsKey(s)) {
                    open.add(new int[] {i, s});
                }
            }
        }
        return open;
    }

    private void pass(List<int[]> open) {
        List<TiledSheet> sheets =
                open.stream().map(at -> items.get(at[0]).sheets.get(at[1])).toList();
        Broadcast<Parcel<TiledSheet>[]> shared = run.spark().broadcast(parcels(sheets));
        Site site = run.site();
        run.distribute(Run.singly(tasks(sheets)))
                .mapToPair(task -> {
                    Tiles tiles = task.open().get(0);
                    try (Desk desk = new Desk(site)) {
                        TiledSheet sheet = shared.value()[tiles.sheet].open();
                        return new Tuple2<>(
                                tiles.sheet, Parcel.of(Attempt.of(() -> sheet.work(desk, tiles.from, tiles.to))));
                    }
                })
                .reduceByKey(
                        (a, b) -> Parcel.of(a.open().merged(b.open(), TiledSheet.Yield::merged)),
                        Math.min(sheets.size(), run.cores()))
                .collect()
                .forEach(merged -> take(open.get(merged._1()), merged._2().open()));
        shared.unpersist();
    }

    private List<Tiles> tasks(List<TiledSheet> sheets) {
        long pixels = sheets.stream()
                .mapToLong(sheet -> sheet.part().sheet().shape().pixels())
                .sum();
        long taskPixels = Math.min(TASK_PIXELS, pixels / (2L * run.cores()));
        List<Tiles> tasks = new ArrayList<>();
        for (int s = 0; s < sheets.size(); s++) {
            TileGrid grid = sheets.get(s).part().tiles();
            int perTask = (int) Math.max(1, taskPixels / grid.tile(0).count());
            int sheet = s;
            // Column by column: tiles of one column have rows of the same length, and so reuse each other's buffers.
            IntStream.iterate(0, from -> from < grid.count(), from -> from + perTask)
                    .boxed()
                    .sorted(Comparator.comparingInt(from -> from % grid.across(0)))
                    .forEach(from -> tasks.add(new Tiles(sheet, from, Math.min(from + perTask, grid.count()))));
        }
        return tasks;
    }

    private void take(int[] at, Attempt<TiledSheet.Yield> attempt) {
        Item item = items.get(at[0]);
        TiledSheet sheet = item.sheets.get(at[1]);
        TiledSheet.Yield merged = attempt.value();
        if (merged == null) {
            item.state = new Attempt<>(null, attempt.reason(), attempt.message());
            return;
        }
        item.nanos += merged.nanos();
        SheetResult result = merged.result();
        if (result == null) {
            item.sheets.set(at[1], sheet.after(merged));
        } else {
            item.results.put(at[1], result.after(sheet.known()));
        }
    }

    private static void assemble(Desk desk, Item item) throws IOException {
        TiledInput tiled = item.state.value();
        if (tiled == null) {
            desk.fail(item.input, item.state);
            return;
        }
        desk.finish(item.input, Attempt.of(() -> {
            List<Mosaic> mosaics =
                    item.sheets.stream().map(sheet -> sheet.mosaic(desk.site())).toList();
            try {
                return tiled.assemble(desk, List.copyOf(mosaics), List.copyOf(item.results.values()), item.nanos);
            } finally {
                for (Mosaic mosaic : mosaics) {
                    mosaic.close();
                }
            }
        }));
    }

    @SuppressWarnings("unchecked")
    private static Parcel<TiledSheet>[] parcels(List<TiledSheet> sheets) {
        return (Parcel<TiledSheet>[]) sheets.stream().map(Parcel::of).toArray(Parcel<?>[]::new);
    }
}
