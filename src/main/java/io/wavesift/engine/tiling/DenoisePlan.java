package io.wavesift.engine.tiling;

import io.wavesift.denoise.Denoiser;
import io.wavesift.denoise.PassStatistics;
import io.wavesift.image.Box;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.NoData;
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
 * How one array of samples is denoised and scored: a picture, a volume, or one plane of a clip.
 *
 * @param name keys the added noise
 * @param range present if there is a reference, which with added noise is the input itself
 * @param noData samples of this value stay as they are; NaN if there is no such value
 */
public record DenoisePlan(
        String name,
        ImageShape shape,
        Denoiser denoiser,
        @Nullable AddedNoise noise,
        @Nullable SampleRange range,
        float noData,
        @Nullable PostProcess postProcess,
        boolean previewed)
        implements Serializable {
    /** A tile's pixels, perhaps with an apron, and what was measured on them. */
    public record Denoised(Image image, PlaneResult result) {}

    /** Runs all passes on the whole as one tile, which is then transformed only once. */
    public Denoised denoise(PixelSource input, @Nullable PixelSource reference, Workspace workspace)
            throws IOException {
        return apply(input, reference, shape.whole(), null, workspace);
    }

    /** One measuring pass on a tile. */
    PlaneResult measure(PixelSource input, Box owned, PassStatistics known, Workspace workspace) throws IOException {
        Box box = denoiser.inputBox(shape, owned, known);
        workspace.prepareFor(box);
        Image stored = input.read(box, workspace);
        Image noisy = noise == null ? stored : noise.addTo(stored, name, workspace);
        PassStatistics measured = denoiser.measure(noisy, owned, known, workspace);
        recycle(workspace, stored, noisy);
        return PlaneResult.ofMeasuring(measured);
    }

    /** The last pass on a tile, or with nothing {@code known}, all passes on the whole. */
    Denoised apply(
            PixelSource input,
            @Nullable PixelSource reference,
            Box owned,
            @Nullable PassStatistics known,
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
            NoData.restore(stored.channel(c), output.channel(c), noData);
        }
        Image clean = reference != null ? reference.read(output.box(), workspace) : stored;
        PlaneResult result = new PlaneResult(
                denoised.statistics(),
                Fidelity.measure(noisy, output, range == null ? null : clean, owned),
                range == null ? new Tally(2, 0) : Ssim.measure(clean, output, owned, range.lowest(), range.peak()),
                previewed ? CentreCrop.piecesOf(noisy, output, owned) : List.of(),
                1,
                0);
        if (postProcess != null) {
            postProcess.apply(noisy, output, workspace);
        }
        recycle(workspace, stored, noisy, clean);
        return new Denoised(output, result);
    }

    /** About the heap that a tile takes. */
    public long heapBytes(Box owned) {
        return denoiser.heapBytes(shape, owned, range == null ? 1 : 2)
                + (postProcess == null ? 0 : postProcess.heapBytes(owned));
    }

    private static void recycle(Workspace workspace, Image... images) {
        Set<Image> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
        distinct.addAll(List.of(images));
        distinct.forEach(workspace::recycle);
    }
}
