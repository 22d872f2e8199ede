package io.wavesift.sheet;

import io.wavesift.image.Box;
import io.wavesift.image.Cropped;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.image.SampleType;
import io.wavesift.image.Span;
import io.wavesift.image.Workspace;
import io.wavesift.job.Site;
import io.wavesift.tile.TileGrid;
import java.io.Closeable;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A sheet's product, read from the files of its tiles. Writers go through it in order, so few are open at a time. */
final class Mosaic implements PixelSource, Closeable {
    private static final int MOST_OPEN = 256;

    private final Site site;
    private final String folder;
    private final ImageShape shape;
    private final TileGrid tiles;
    private final Workspace workspace = new Workspace();
    private final Map<Integer, Opener.Opened> open = new LinkedHashMap<>();

    Mosaic(Site site, String folder, TiledInput.Part part) {
        this.site = site;
        this.folder = folder;
        shape = part.sheet().shape().withSampleType(Objects.requireNonNullElse(part.kept(), SampleType.FLOAT32));
        tiles = part.tiles();
    }

    /** Keeps one tile's product. */
    void keep(int index, Image product) throws IOException {
        Scratch.keep(site, folder + "/" + index, new Cropped(product.movedTo(shape, product.box()), tiles.tile(index)));
    }

    @Override
    public ImageShape shape() {
        return shape;
    }

    @Override
    public void readInto(Image target) throws IOException {
        closePassed(target.box());
        for (int index : tiles.meeting(target.box())) {
            Box tile = tiles.tile(index);
            Box common = tile.intersection(target.box());
            Box inTile = Box.of(axis -> new Span(
                    common.along(axis).start() - tile.along(axis).start(),
                    common.along(axis).length(),
                    tile.along(axis).length()));
            PixelSource file = file(index);
            if (common.equals(target.box())) {
                file.readInto(target.movedTo(file.shape(), inTile));
                continue;
            }
            Image piece = file.read(inTile, workspace);
            for (int c = 0; c < shape.channels(); c++) {
                piece.channel(c).movedTo(common).copyTo(target.channel(c), common);
            }
            workspace.recycle(piece);
        }
    }

    private PixelSource file(int index) throws IOException {
        Opener.Opened opened = open.get(index);
        if (opened == null) {
            if (open.size() >= MOST_OPEN) {
                close();
            }
            opened = Scratch.opener(site, folder + "/" + index, shape.of(tiles.tile(index)))
                    .open(site.storage());
            open.put(index, opened);
        }
        return opened.pixels();
    }

    /** An open file caches blocks, which would add up over a huge picture. */
    private void closePassed(Box wanted) throws IOException {
        for (int index : List.copyOf(open.keySet())) {
            Box tile = tiles.tile(index);
            boolean lastFrame = tile.t().end() == wanted.t().end();
            if (tile.t().end() <= wanted.t().start()
                    || (lastFrame && tile.y().end() <= wanted.y().start())) {
                Objects.requireNonNull(open.remove(index)).close();
            }
        }
    }

    @Override
    public void close() throws IOException {
        for (Opener.Opened file : open.values()) {
            file.close();
        }
        open.clear();
    }
}
