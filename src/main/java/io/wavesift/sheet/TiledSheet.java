package io.wavesift.sheet;

import io.wavesift.denoise.Findings;
import io.wavesift.image.Box;
import io.wavesift.image.PixelSource;
import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.job.Desk;
import io.wavesift.job.Site;
import java.io.IOException;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One sheet on its way through the passes: what is known of it so far, and what a task does with a tile of it. */
record TiledSheet(TiledInput.Part part, String folder, long inputPixels, Findings known) implements Serializable {
    /** What some tiles gave: findings from a measuring pass, or a result from the last. */
    record Yield(Findings findings, @Nullable SheetResult result, long nanos) implements Serializable {
        Yield merged(Yield other) {
            return result == null || other.result == null
                    ? new Yield(findings.merged(other.findings), null, nanos + other.nanos)
                    : new Yield(findings, result.merged(other.result), nanos + other.nanos);
        }
    }

    TiledSheet after(Yield measured) {
        return new TiledSheet(part, folder, inputPixels, known.then(measured.findings));
    }

    Mosaic mosaic(Site site) {
        return new Mosaic(site, folder, part);
    }

    /** Runs the next pass on a run of tiles. */
    Yield work(Desk desk, int fromTile, int toTile) throws IOException {
        Sheet sheet = part.sheet();
        boolean isLast = known.passes() == sheet.denoiser().passes(sheet.shape());
        Opener reference = isLast ? part.reference() : null;
        Yield all = null;
        try (Opener.Opened input = part.input().open(desk.storage());
                Opener.Opened clean = reference == null ? null : reference.open(desk.storage())) {
            if (!input.pixels().shape().whole().equals(sheet.shape().whole())) {
                throw new BadInputException(Reason.MISMATCH, "the file changed while it was being read");
            }
            for (int index = fromTile; index < toTile; index++) {
                long start = System.nanoTime();
                Box owned = part.tiles().tile(index);
                SheetResult result =
                        isLast ? produce(desk, input.pixels(), clean == null ? null : clean.pixels(), index) : null;
                Findings findings = isLast
                        ? Findings.none(sheet.shape())
                        : sheet.measure(input.pixels(), owned, known, desk.workspace());
                Yield one = new Yield(findings, result, System.nanoTime() - start);
                all = all == null ? one : all.merged(one);
                long credit = owned.count() / (sheet.denoiser().passes(sheet.shape()) + 1);
                desk.site().finishedPixels().add(credit);
                desk.site().underway().add((double) credit / inputPixels);
            }
        }
        return Objects.requireNonNull(all);
    }

    private SheetResult produce(Desk desk, PixelSource input, @Nullable PixelSource reference, int index)
            throws IOException {
        Sheet.Product product =
                part.sheet().produce(input, reference, part.tiles().tile(index), known, desk.workspace());
        if (part.kept() != null) {
            mosaic(desk.site()).keep(index, product.image());
        }
        desk.workspace().recycle(product.image());
        return product.result();
    }
}
