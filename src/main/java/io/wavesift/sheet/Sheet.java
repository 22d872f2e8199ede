package io.wavesift.sheet;

import io.wavesift.denoise.Denoiser;
import io.wavesift.denoise.Findings;
import io.wavesift.forensics.Residuals;
import io.wavesift.image.Box;
import io.wavesift.image.Holes;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.image.Workspace;
import io.wavesift.noise.AddedNoise;
import io.wavesift.quality.Fidelity;
import io.wavesift.quality.Ssim;
import io.wavesift.stats.Tally;
import java.io.IOException;
import java.io.Serializable;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One array of samples that is denoised as a whole: a picture, a volume, or one plane of a clip.
 *
 * @param name keys the added noise
 * @param range present if there is a reference, which with added noise is the input itself
 * @param noData samples of this value stay as they are; NaN if there is no such value
 * @param residual whether the product is what was removed, and not what is left
 */
public record Sheet(
        String name,
        ImageShape shape,
        Denoiser denoiser,
        @Nullable AddedNoise noise,
        @Nullable SampleRange range,
        float noData,
        boolean residual,
        boolean previewed)
        implements Serializable {

    /** The product over a tile, perhaps with an apron, and what was measured on it. */
    public record Product(Image image, SheetResult result) {}

    /** Denoises the sheet as one tile. */
    public Product denoise(PixelSource input, @Nullable PixelSource reference, Workspace workspace) throws IOException {
        return produce(input, reference, shape.whole(), null, workspace);
    }

    /** One measuring pass on a tile. */
    Findings measure(PixelSource input, Box owned, Findings known, Workspace workspace) throws IOException {
        Box box = denoiser.inputBox(shape, owned, known);
        workspace.prepareFor(box);
        Image clean = input.read(box, workspace);
        Image noisy = noise == null ? clean : noise.addTo(clean, name, workspace);
        Findings findings = denoiser.measure(noisy, owned, known, workspace);
        recycle(workspace, clean, noisy);
        return findings;
    }

    /** The last pass on a tile, or with nothing {@code known}, all passes on the whole. */
    Product produce(
            PixelSource input,
            @Nullable PixelSource reference,
            Box owned,
            @Nullable Findings known,
            Workspace workspace)
            throws IOException {
        Denoiser applied = range == null ? denoiser : denoiser.withApron(Ssim.REACH);
        Box box = known == null ? owned : applied.inputBox(shape, owned, known);
        workspace.prepareFor(box);
        Image stored = input.read(box, workspace);
        Image noisy = noise == null ? stored : noise.addTo(stored, name, workspace);
        Denoiser.Applied denoised =
                known == null ? applied.denoise(noisy, workspace) : applied.apply(noisy, owned, known, workspace);
        Image output = denoised.image();
        for (int c = 0; c < shape.colourChannels() && !Float.isNaN(noData); c++) {
            Holes.restore(stored.channel(c), output.channel(c), noData);
        }
        Image clean = reference != null ? reference.read(output.box(), workspace) : stored;
        SheetResult result = new SheetResult(
                denoised.findings(),
                Fidelity.measure(noisy, output, range == null ? null : clean, owned),
                range == null ? new Tally(2, 0) : Ssim.measure(clean, output, owned, range.lowest(), range.peak()),
                previewed ? Preview.of(noisy, output, owned) : null);
        if (residual) {
            Residuals.takeFrom(noisy.channel(0), output.channel(0));
        }
        recycle(workspace, stored, noisy, clean);
        return new Product(output, result);
    }

    /** About the heap that a tile takes. */
    public long heapBytes(Box owned) {
        return denoiser.heapBytes(shape, owned, range == null ? 1 : 2);
    }

    private static void recycle(Workspace workspace, Image... images) {
        Set<Image> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
        distinct.addAll(List.of(images));
        distinct.forEach(workspace::recycle);
    }
}
