package io.wavesift.image;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Hands out grids and takes them back, so that a run of similar pictures allocates once. It belongs to one thread.
 * Returning a grid is optional: one that is kept is ordinary garbage later.
 */
public final class Workspace {
    /** Collections mix a few sizes, such as a camera's two orientations. */
    private static final int OTHER_SIZES = 3;

    private final Map<Integer, SoftReference<Map<Integer, ArrayDeque<float[]>>>> setAside = new LinkedHashMap<>();
    private Map<Integer, ArrayDeque<float[]>> spareRowsByWidth = new HashMap<>();
    private int lastWidth;

    /** A grid with arbitrary contents. */
    public Grid grid(Box box) {
        ArrayDeque<float[]> spare = spareRows(box.width());
        float[][] rows = new float[box.height() * box.frames()][];
        for (int i = 0; i < rows.length; i++) {
            float[] row = spare.pollLast();
            rows[i] = row == null ? new float[box.width()] : row;
        }
        return new Grid(box, rows);
    }

    /** A copy of a part of a grid. */
    public Grid copy(Grid source, Box part) {
        Grid copy = grid(part);
        source.copyTo(copy, part);
        return copy;
    }

    /** An image with arbitrary contents. */
    public Image image(ImageShape shape, Box box) {
        return new Image(
                shape, Stream.generate(() -> grid(box)).limit(shape.channels()).toList());
    }

    /** Takes back a grid that nothing will use again. */
    public void recycle(Grid grid) {
        ArrayDeque<float[]> spare = spareRows(grid.width());
        // In reverse, so that the next grid gets them in the order in which they lie in memory.
        for (int i = grid.rowCount() - 1; i >= 0; i--) {
            spare.addLast(grid.row(i));
        }
    }

    public void recycle(Image image) {
        image.channels().forEach(this::recycle);
    }

    /** Announces the next piece of work, and sets spare rows made for another width aside, where the collector may take them. */
    public void prepareFor(Box box) {
        if (box.width() == lastWidth) {
            return;
        }
        SoftReference<Map<Integer, ArrayDeque<float[]>>> earlier = setAside.remove(box.width());
        long bytes = spareRowsByWidth.entrySet().stream()
                .mapToLong(rows ->
                        (long) Float.BYTES * rows.getKey() * rows.getValue().size())
                .sum();
        // Clearing large soft references costs a full collection each time.
        if (bytes < Runtime.getRuntime().maxMemory() / 8 / Runtime.getRuntime().availableProcessors()) {
            setAside.put(lastWidth, new SoftReference<>(spareRowsByWidth));
        }
        if (setAside.size() > OTHER_SIZES) {
            setAside.remove(setAside.keySet().iterator().next());
        }
        spareRowsByWidth = Objects.requireNonNullElseGet(earlier == null ? null : earlier.get(), HashMap::new);
        lastWidth = box.width();
    }

    private ArrayDeque<float[]> spareRows(int width) {
        return spareRowsByWidth.computeIfAbsent(width, unused -> new ArrayDeque<>());
    }
}
