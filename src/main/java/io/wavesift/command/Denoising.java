package io.wavesift.command;

import io.wavesift.codec.common.Picture;
import io.wavesift.denoise.Denoiser;
import io.wavesift.denoise.Detail;
import io.wavesift.denoise.MethodSettings;
import io.wavesift.image.PixelSource;
import io.wavesift.noise.AddedNoise;
import io.wavesift.noise.Sigma;
import io.wavesift.sheet.SampleRange;
import io.wavesift.sheet.Sheet;
import io.wavesift.storage.Location;
import io.wavesift.table.Rows.Variant;
import java.io.IOException;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The settings that {@code denoise} and {@code video} share.
 *
 * @param sigma null for the default: the added level if there is one, else auto
 * @param tileSize 0 to choose
 */
public record Denoising(
        MethodSettings method,
        @Nullable Sigma sigma,
        double strength,
        @Nullable AddedNoise noise,
        @Nullable Location references,
        int tileSize)
        implements Serializable {

    /** Refuses settings that contradict each other. */
    public Denoising {
        if (noise != null && references != null) {
            throw new IllegalArgumentException("--add-noise makes the input its own reference; leave out --reference");
        }
        sigma = sigma != null ? sigma : noise != null ? Sigma.of(noise.sigma()) : Sigma.AUTO;
        Denoiser.requireValid(method, strength);
    }

    Denoiser denoiser(Detail detail) {
        return new Denoiser(method, Objects.requireNonNull(sigma), strength, detail);
    }

    Variant variant() {
        return variant(method.method().label());
    }

    Variant variant(String label) {
        return new Variant(label, noise == null ? null : noise.sigma(), noise == null ? 0 : noise.trial());
    }

    /** A sheet of {@code pixels}, compared with its twin, with itself before noise is added, or with nothing. */
    Sheet sheet(String name, PixelSource pixels, @Nullable PixelSource twin, Detail detail, boolean previewed)
            throws IOException {
        PixelSource reference = noise != null ? pixels : twin;
        SampleRange range = reference == null ? null : SampleRange.of(pixels.shape(), reference);
        float noData = pixels instanceof Picture picture ? picture.metadata().noData() : Float.NaN;
        return new Sheet(name, pixels.shape(), denoiser(detail), noise, range, noData, false, previewed);
    }

    Settings settings() {
        return new Settings()
                .method(method)
                .put("sigma", sigma)
                .put("strength", strength)
                .put("add-noise", noise == null ? null : noise.sigma())
                .put("seed", noise == null ? null : noise.seed())
                .put("reference", references)
                .putIfGiven("tile-size", tileSize);
    }
}
