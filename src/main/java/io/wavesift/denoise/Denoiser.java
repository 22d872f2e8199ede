package io.wavesift.denoise;

import io.wavesift.image.Box;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.NoData;
import io.wavesift.image.Workspace;
import io.wavesift.network.Model;
import io.wavesift.noise.NoiseEstimate;
import io.wavesift.noise.NoiseProbe;
import io.wavesift.noise.NoiseSpectrum;
import io.wavesift.noise.Sigma;
import io.wavesift.stats.Tally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An immutable, serializable denoiser. σ, λ and the like belong to the whole picture, so a picture in tiles goes
 * through {@link #passes} rounds of {@link #measure} on every tile and {@link PassStatistics#merged}, and then through
 * {@link #apply}. {@link #denoise} is the same with one tile, which it transforms only once.
 *
 * <p>The passes are: a survey of the samples, if they are floats and may hold {@link NoData} or the method needs it; the noise probe unless σ is given; the method's own.
 */
public final class Denoiser implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Filter filter;
    private final Sigma sigma;
    private final double strength;
    private final int apron;

    /** A tile's denoised pixels, and the statistics of this last pass. */
    public record Applied(Image image, PassStatistics statistics) {}

    /**
     * Makes a denoiser.
     *
     * @param strength multiplies the given or estimated σ
     */
    public Denoiser(MethodSettings method, Sigma sigma, double strength, Detail detail) {
        requireValid(method, strength);
        filter = method.method().filter(method, detail);
        this.sigma = sigma;
        this.strength = strength;
        apron = 0;
    }

    private Denoiser(Denoiser other, int apron) {
        filter = other.filter;
        sigma = other.sigma;
        strength = other.strength;
        this.apron = apron;
    }

    public Denoiser(MethodSettings method, Sigma sigma) {
        this(method, sigma, 1, Detail.RATES);
    }

    /** Refuses a strength that is out of range, or that the method has no use for. */
    public static void requireValid(MethodSettings method, double strength) {
        if (!(strength >= 0 && strength <= 100)) {
            throw new IllegalArgumentException("--strength must be from 0 to 100, not " + strength);
        }
        if (strength != 1 && !method.method().filter(method, Detail.NONE).needsNoise()) {
            throw new IllegalArgumentException(
                    "--strength does not apply to " + method.method().label());
        }
    }

    /** A denoiser whose {@link #apply} also returns this many pixels around the tile, for measures with a window. */
    public Denoiser withApron(int pixels) {
        return new Denoiser(this, pixels);
    }

    /** Denoises a whole picture, which is not changed. The statistics are those of all passes. */
    public Applied denoise(Image picture, Workspace workspace) {
        return new TileWork(this, picture, picture.box(), picture.box(), workspace)
                .finish(PassStatistics.none(picture.shape()));
    }

    /** The number of measuring passes before {@link #apply}. */
    public int passes(ImageShape shape) {
        return isIdentity() ? 0 : firstFilterPass(shape) + filter.passes();
    }

    /** The tile with the margin that the pass after {@code known} needs. Under a periodic boundary it may wrap. */
    public Box inputBox(ImageShape shape, Box owned, PassStatistics known) {
        return inputBox(shape, owned, known.passes());
    }

    /** The same for a pass by its number; {@link #apply}, which is number {@link #passes}, needs the most. */
    public Box inputBox(ImageShape shape, Box owned, int pass) {
        if (isIdentity() || (surveys(shape) && pass == 0)) {
            return owned.grown(apron);
        }
        Box box = pass < firstFilterPass(shape)
                ? NoiseProbe.transformFor(sigma).inputBox(owned, NoiseProbe.DEMAND)
                : filter.inputBox(owned, pass == passes(shape) ? owned.grown(apron) : null);
        return surveys(shape) ? box.grown(NoData.REACH) : box;
    }

    /** Measures the pass after {@code known} on one tile. {@code tile} holds the {@link #inputBox}. */
    public PassStatistics measure(Image tile, Box owned, PassStatistics known, Workspace workspace) {
        return new TileWork(this, tile, owned, null, workspace).measure(known);
    }

    /** Denoises the owned pixels of a tile, once all passes are {@code known}. */
    public Applied apply(Image tile, Box owned, PassStatistics known, Workspace workspace) {
        return new TileWork(this, tile, owned, owned.grown(apron), workspace).finish(known);
    }

    /** Reads the statistics of all passes, {@link #apply} included. */
    public Statistics statistics(ImageShape shape, PassStatistics measured) {
        List<NoiseSpectrum> noise = noise(shape, measured);
        if (!(filter instanceof PlaneFilter planes)) {
            return learnedStatistics(shape, noise, measured);
        }
        List<SubbandStatistics> subbands = new ArrayList<>();
        double variance = 0;
        for (int c = 0; c < noise.size(); c++) {
            List<List<Tally>> tallies = isIdentity() ? List.of() : filterPasses(shape, measured, c);
            subbands.addAll(planes.statistics(c, shape.whole(), noise.get(c), tallies));
            variance += isIdentity() ? 0 : Math.pow(planes.sigma(shape.whole(), noise.get(c), tallies), 2);
        }
        Sigma.Source source = noise.stream()
                .map(NoiseSpectrum::source)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        boolean asGiven = source == Sigma.Source.GIVEN && (filter.needsNoise() || isIdentity());
        return new Statistics(
                asGiven ? sigma.value() * strength : Math.sqrt(variance / noise.size()),
                filter.needsNoise() || isIdentity() ? source.label() : "local",
                null,
                subbands);
    }

    /** The camera model is told no σ, so what it removed stands for it. */
    private Statistics learnedStatistics(ImageShape shape, List<NoiseSpectrum> noise, PassStatistics measured) {
        if (isIdentity()) {
            return new Statistics(0, Sigma.Source.GIVEN.label(), null, List.of());
        }
        List<ModelChoice> choices = ModelChoice.of(noise, sigma.source());
        double variance = 0;
        for (ModelChoice choice : choices) {
            for (int c = choice.first(); c < choice.first() + choice.count(); c++) {
                variance += choice.model() == Model.CAMERA
                        ? filterPasses(shape, measured, c).get(0).get(0).sum(0) / shape.pixels()
                        : choice.sigma() * choice.sigma();
            }
        }
        boolean isBlind = choices.stream().anyMatch(choice -> choice.model() == Model.CAMERA);
        return new Statistics(
                sigma.isGiven() ? sigma.value() * strength : (float) Math.sqrt(variance / noise.size()),
                isBlind ? "learned" : (sigma.isGiven() ? Sigma.Source.GIVEN : Sigma.Source.MAD).label(),
                choices.stream()
                        .map(ModelChoice::model)
                        .distinct()
                        .sorted()
                        .map(Model::label)
                        .collect(Collectors.joining(",")),
                List.of());
    }

    /** About the most heap that a tile takes, with its result and {@code inputCopies} copies of its input. */
    public long heapBytes(ImageShape shape, Box owned, int inputCopies) {
        long input = 0;
        for (int pass = 0; pass <= passes(shape); pass++) {
            input = Math.max(input, inputBox(shape, owned, pass).count());
        }
        boolean keepsAllChannels = probes() && filter.uses(NoiseProbe.TRANSFORM);
        long planes = (long) shape.channels() * (inputCopies + (surveys(shape) ? 1 : 0))
                + (shape.colourChannels() == 3 ? 1 : 0);
        long coefficients = filter.floatsHeld(owned) * (keepsAllChannels ? shape.colourChannels() : 1);
        return Float.BYTES * (input * planes + coefficients + owned.count() * shape.channels());
    }

    Filter filter() {
        return filter;
    }

    double strength() {
        return strength;
    }

    Sigma sigma() {
        return sigma;
    }

    boolean isIdentity() {
        return strength == 0 || (sigma.isGiven() && sigma.value() == 0);
    }

    boolean surveys(ImageShape shape) {
        return shape.sampleType().isFloat() || filter.needsSurvey(shape.sampleType());
    }

    boolean probes() {
        return !isIdentity() && !sigma.isGiven() && filter.needsNoise();
    }

    int firstFilterPass(ImageShape shape) {
        return (surveys(shape) ? 1 : 0) + (probes() ? 1 : 0);
    }

    List<List<Tally>> filterPasses(ImageShape shape, PassStatistics measured, int channel) {
        return measured.channels().get(channel).subList(firstFilterPass(shape), measured.passes());
    }

    /** Each channel's noise, once the probe's pass is known. */
    List<NoiseSpectrum> noise(ImageShape shape, PassStatistics known) {
        List<NoiseSpectrum> noise = new ArrayList<>();
        for (List<List<Tally>> passes : known.channels()) {
            NoiseSpectrum luma = shape.colourChannels() == 3 && !noise.isEmpty() ? noise.get(0) : null;
            noise.add(
                    probes()
                            ? NoiseEstimate.of(
                                    passes.get(firstFilterPass(shape) - 1),
                                    sigma,
                                    !shape.sampleType().isFloat(),
                                    luma)
                            : NoiseSpectrum.white(Sigma.Source.GIVEN, sigma.value()));
        }
        return noise.stream().map(spectrum -> spectrum.times(strength)).toList();
    }
}
