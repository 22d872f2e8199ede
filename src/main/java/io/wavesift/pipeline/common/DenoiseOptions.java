package io.wavesift.pipeline.common;

import io.wavesift.codec.common.Picture;
import io.wavesift.denoise.Denoiser;
import io.wavesift.denoise.Detail;
import io.wavesift.denoise.MethodSettings;
import io.wavesift.engine.tiling.DenoisePlan;
import io.wavesift.engine.tiling.SampleRange;
import io.wavesift.image.PixelSource;
import io.wavesift.noise.AddedNoise;
import io.wavesift.noise.Sigma;
import io.wavesift.storage.Location;
import io.wavesift.table.Rows.Variant;
import java.io.IOException;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The settings that {@code denoise}, {@code evaluate} and {@code video} share.
 *
 * @param sigma null for the default: the added level if there is one, else auto
 * @param tileSize null to choose
 */
public record DenoiseOptions(
        MethodSettings method,
        @Nullable Sigma sigma,
        double strength,
        @Nullable AddedNoise noise,
        @Nullable Location references,
        @Nullable Integer tileSize)
        implements Serializable {
    /** Refuses settings that are out of range or contradict each other. */
    public DenoiseOptions {
        Bounds.requireNotNegative("--add-noise", noise == null ? 0 : noise.sigma());
        Bounds.requireTileSize(tileSize);
        if (noise != null && references != null) {
            throw new IllegalArgumentException("--add-noise makes the input its own reference; leave out --reference");
        }
        sigma = sigma != null ? sigma : noise != null ? Sigma.of(noise.sigma()) : Sigma.AUTO;
        Denoiser.requireValid(method, strength);
    }

    public Variant variant() {
        return variant(method.method().label());
    }

    public Variant variant(String label) {
        return new Variant(label, noise == null ? null : noise.sigma(), noise == null ? 0 : noise.trial());
    }

    /** The result is scored against {@code clean}, against the pixels before noise is added, or not at all. */
    public DenoisePlan plan(
            String name, PixelSource pixels, @Nullable PixelSource clean, Detail detail, boolean previewed)
            throws IOException {
        PixelSource reference = noise != null ? pixels : clean;
        SampleRange range = reference == null ? null : SampleRange.of(pixels.shape(), reference);
        float noData = pixels instanceof Picture picture ? picture.metadata().noData() : Float.NaN;
        Denoiser denoiser = new Denoiser(method, Objects.requireNonNull(sigma), strength, detail);
        return new DenoisePlan(name, pixels.shape(), denoiser, noise, range, noData, null, previewed);
    }

    public Settings settings() {
        return new Settings()
                .method(method)
                .put("sigma", sigma)
                .put("strength", strength)
                .put("add-noise", noise == null ? null : noise.sigma())
                .put("seed", noise == null ? null : noise.seed())
                .put("reference", references)
                .put("tile-size", tileSize);
    }
}
