package io.wavesift.forensics;

import io.wavesift.image.Box;
import io.wavesift.image.Grid;
import io.wavesift.image.Workspace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A picture's prepared residual, ready to be scored against any number of fingerprints. It belongs to one thread. */
public final class Query {
    /** Below this, the square left out around the peak is too much of the correlation. */
    public static final int SMALLEST_SIDE = 32;

    private final Grid prepared;
    private final Search search;
    private final int crop;
    private final Map<Integer, NoisePattern> turns = new HashMap<>();

    /**
     * Takes the result of {@link Residuals#prepareQuery}.
     *
     * @param crop 0, or the side of the centre square that is compared. The residual may then be a pixel larger, so
     *     that it is centred exactly and every turn of it starts where the fingerprint's square does.
     */
    public Query(Grid prepared, Search search, int crop) {
        this.prepared = prepared;
        this.search = search;
        this.crop = crop;
    }

    /** Whether the picture has any noise at all; a blank one cannot be compared. */
    public boolean isBlank() {
        return turned(0).isBlank();
    }

    /** About the most heap that scoring makes it hold. In a search of offsets its spectra are padded to the fingerprint's size. */
    public long heapBytes(long largestFingerprintPixels) {
        long padded = search == Search.CROP ? Float.BYTES * largestFingerprintPixels : 0;
        return (NoisePattern.heapBytes(prepared.box()) + padded) * (search == Search.NONE ? 1 : 4);
    }

    /** Whether some alignment fits a fingerprint of this size. */
    public boolean fits(int width, int height) {
        return !quartersThatFit(width, height).isEmpty();
    }

    /** The best alignment with a fingerprint that it {@link #fits}. */
    public Score score(NoisePattern fingerprint, Workspace workspace) {
        Box frame = fingerprint.samples().box();
        return quartersThatFit(frame.width(), frame.height()).stream()
                .map(quarters -> {
                    NoisePattern query = turned(quarters);
                    return query.samples().box().equals(frame)
                            ? Correlation.aligned(query, fingerprint, 90 * quarters, workspace)
                            : Correlation.searched(query, fingerprint, 90 * quarters, workspace);
                })
                .reduce(Score::or)
                .orElseThrow();
    }

    private List<Integer> quartersThatFit(int width, int height) {
        List<Integer> fitting = new ArrayList<>();
        for (int quarters = 0; quarters < (search == Search.NONE ? 1 : 4); quarters++) {
            Box box = turnedBox(quarters);
            boolean within = box.width() <= width && box.height() <= height;
            if (search == Search.CROP ? within : box.width() == width && box.height() == height) {
                fitting.add(quarters);
            }
        }
        return fitting;
    }

    private Box turnedBox(int quarters) {
        if (crop > 0) {
            return Box.whole(crop, crop, 1);
        }
        return quarters % 2 == 0 ? prepared.box() : Box.whole(prepared.height(), prepared.width(), 1);
    }

    private NoisePattern turned(int quarters) {
        return turns.computeIfAbsent(quarters, unused -> {
            Box box = turnedBox(quarters);
            return new NoisePattern(quarters == 0 && box.equals(prepared.box()) ? prepared : turn(quarters, box), null);
        });
    }

    private Grid turn(int quarters, Box box) {
        Grid turned = Grid.zeros(box);
        int lastX = prepared.width() - 1;
        int lastY = prepared.height() - 1;
        for (int y = 0; y < box.height(); y++) {
            float[] row = turned.row(y);
            for (int x = 0; x < row.length; x++) {
                row[x] = switch (quarters) {
                    case 0 -> prepared.row(y)[x];
                    case 1 -> prepared.row(lastY - x)[y];
                    case 2 -> prepared.row(lastY - y)[lastX - x];
                    default -> prepared.row(x)[lastX - y];
                };
            }
        }
        return turned;
    }
}
