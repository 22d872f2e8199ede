package io.wavesift.denoise;

import io.wavesift.network.Model;
import io.wavesift.noise.NoiseSpectrum;
import io.wavesift.noise.Sigma;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which network takes which of a picture's channels. docs/learned.md gives the reasons for the constants.
 *
 * @param count the channels from {@code first} on: one, or red, green and blue
 * @param sigma the white noise's deviation in one of them; 0 for the camera model, which is told none
 */
record ModelChoice(Model model, int first, int count, double sigma) {
    /** White noise is as strong in the two chroma channels, to within this ratio. */
    private static final double CHROMA_BALANCE = 1.4;

    /** It is as strong in luma too, where the picture's texture may add up to this factor. */
    private static final double LUMA_EXCESS = 2;

    /** {@code noise} is that of each opponent channel for RGB, else of each band. */
    static List<ModelChoice> of(List<NoiseSpectrum> noise, Sigma.Source asked) {
        if (noise.size() == 3) {
            return List.of(forRgb(noise, asked));
        }
        return IntStream.range(0, noise.size())
                .mapToObj(c -> noise.get(c).source() == Sigma.Source.BANDS
                        ? new ModelChoice(Model.CAMERA, c, 1, 0)
                        : new ModelChoice(Model.GREY, c, 1, noise.get(c).overall()))
                .toList();
    }

    private static ModelChoice forRgb(List<NoiseSpectrum> noise, Sigma.Source asked) {
        double luma = noise.get(0).finest();
        double weaker = Math.min(noise.get(1).finest(), noise.get(2).finest());
        double stronger = Math.max(noise.get(1).finest(), noise.get(2).finest());
        if (stronger == 0 && noise.get(0).source() == Sigma.Source.MAD) {
            // A grey picture stored as RGB has the same noise in all three.
            return new ModelChoice(Model.GREY, 0, 3, luma / Math.sqrt(3));
        } else if (asked == Sigma.Source.GIVEN) {
            return new ModelChoice(Model.COLOUR, 0, 3, luma);
        } else if (asked == Sigma.Source.MAD) {
            return new ModelChoice(
                    Model.COLOUR, 0, 3, Math.sqrt((luma * luma + weaker * weaker + stronger * stronger) / 3));
        }
        // Chroma holds little of the picture, so it shows white noise at its true strength.
        double chroma = Math.sqrt((weaker * weaker + stronger * stronger) / 2);
        boolean isWhite = noise.get(1).source() == Sigma.Source.MAD
                && noise.get(2).source() == Sigma.Source.MAD
                && stronger <= CHROMA_BALANCE * weaker
                && luma <= LUMA_EXCESS * chroma;
        return isWhite
                ? new ModelChoice(Model.COLOUR, 0, 3, Math.min(luma, chroma))
                : new ModelChoice(Model.CAMERA, 0, 3, 0);
    }
}
