package io.wavesift.denoise;

import io.wavesift.image.Box;
import io.wavesift.image.Grid;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.NoData;
import io.wavesift.image.Workspace;
import io.wavesift.noise.NoiseProbe;
import io.wavesift.noise.NoiseSpectrum;
import io.wavesift.stats.Tally;
import io.wavesift.wavelet.Decomposition;
import io.wavesift.wavelet.Transform;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A denoiser at work on one tile. It keeps each channel's transform from one pass to the next. */
final class TileWork {
    private final Denoiser denoiser;
    private final ImageShape shape;
    private final Image tile;
    private final Box owned;
    private final @Nullable Box rebuilt;
    private final Workspace workspace;
    private final Map<Integer, PlaneFilter.Work> open = new HashMap<>();

    /** The colour channels, with holes filled once they are known. */
    private final List<Grid> samples;

    TileWork(Denoiser denoiser, Image tile, Box owned, @Nullable Box rebuilt, Workspace workspace) {
        this.denoiser = denoiser;
        this.tile = tile;
        this.owned = owned;
        this.rebuilt = rebuilt;
        this.workspace = workspace;
        shape = tile.shape();
        samples = new ArrayList<>(tile.channels().subList(0, shape.colourChannels()));
    }

    /** The pass after {@code known}, on every channel. */
    PassStatistics measure(PassStatistics known) {
        if (denoiser.surveys(shape) && known.passes() == 0) {
            return eachChannel(c -> List.of(NoData.survey(tile.channel(c), owned)));
        }
        fillNoData(known);
        if (known.passes() < denoiser.firstFilterPass(shape)) {
            return eachChannel(c -> probe(c, known));
        }
        List<NoiseSpectrum> noise = denoiser.noise(shape, known);
        return eachChannel(c -> {
            PlaneFilter.Work work = take(c);
            List<Tally> tallies = work.measure(noise.get(c), denoiser.filterPasses(shape, known, c));
            work.discard();
            return tallies;
        });
    }

    /**
     * Applies the method. Passes that {@code start} lacks are first measured on this tile alone, so they may be left out
     * only if the tile is the whole picture.
     */
    Denoiser.Applied finish(PassStatistics start) {
        if (denoiser.isIdentity()) {
            return new Denoiser.Applied(withPassedThrough(List.of()), eachChannel(c -> List.of()));
        }
        PassStatistics known =
                start.passes() == 0 && opensWithoutNoData() ? eachChannel(c -> List.of(NoData.none())) : start;
        while (known.passes() < denoiser.firstFilterPass(shape)) {
            known = known.then(measure(known));
        }
        fillNoData(known);
        List<NoiseSpectrum> noise = denoiser.noise(shape, known);
        List<Grid> planes = new ArrayList<>();
        List<List<List<Tally>>> found = new ArrayList<>();
        for (int c = 0; c < samples.size(); c++) {
            PlaneFilter.Result result = take(c).apply(noise.get(c), denoiser.filterPasses(shape, known, c));
            planes.add(result.pixels());
            List<List<Tally>> passes =
                    new ArrayList<>(known.channels().get(c).subList(0, denoiser.firstFilterPass(shape)));
            passes.addAll(result.passes());
            found.add(List.copyOf(passes.subList(start.passes(), passes.size())));
        }
        boolean noiseless =
                denoiser.filter().needsNoise() && noise.stream().allMatch(spectrum -> spectrum.overall() == 0);
        return new Denoiser.Applied(
                withPassedThrough(noiseless ? List.of() : asStored(planes)), new PassStatistics(found));
    }

    /**
     * Transforms the first plane and looks for no-data in its low-pass band, where any would show. That plane is grey or
     * luma and so depends on every sample: if it is clean, the survey of the samples can be skipped.
     */
    private boolean opensWithoutNoData() {
        if (!denoiser.surveys(shape) || denoiser.probes() || (samples.size() != 1 && samples.size() != 3)) {
            return false;
        }
        PlaneFilter.Work work = take(0);
        if (!work.isFreeOfNoData()) {
            work.discard();
            return false;
        }
        open.put(0, work);
        return true;
    }

    private List<Grid> asStored(List<Grid> planes) {
        if (planes.size() == 3) {
            OpponentColour.toRgb(planes);
        }
        for (int c = 0; c < planes.size(); c++) {
            if (samples.get(c) != tile.channel(c)) {
                NoData.restore(tile.channel(c), planes.get(c), Float.NaN);
            }
        }
        return planes;
    }

    /** Completes the first channels with copies of the tile's others. */
    private Image withPassedThrough(List<Grid> first) {
        List<Grid> channels = new ArrayList<>(first);
        while (channels.size() < shape.channels()) {
            channels.add(workspace.copy(tile.channel(channels.size()), Objects.requireNonNull(rebuilt)));
        }
        return new Image(shape, channels);
    }

    private List<Tally> probe(int channel, PassStatistics known) {
        float unit = denoiser.surveys(shape) ? NoData.magnitude(survey(known, channel)) : 1;
        Transform transform = NoiseProbe.transformFor(denoiser.sigma());
        return withPlane(channel, plane -> {
            if (rebuilt != null && denoiser.filter().uses(NoiseProbe.TRANSFORM)) {
                PlaneFilter.Work work = denoiser.filter().open(plane, owned, rebuilt, workspace);
                open.put(channel, work);
                return NoiseProbe.measure(plane, owned, work.subbands(), denoiser.sigma(), unit);
            }
            Decomposition probe = transform.forward(plane, owned, NoiseProbe.DEMAND, workspace);
            List<Tally> tallies = NoiseProbe.measure(plane, owned, probe.subbands(), denoiser.sigma(), unit);
            probe.discard();
            return tallies;
        });
    }

    private PlaneFilter.Work take(int channel) {
        PlaneFilter.Work kept = open.remove(channel);
        return kept != null
                ? kept
                : withPlane(channel, plane -> denoiser.filter().open(plane, owned, rebuilt, workspace));
    }

    private <T> T withPlane(int channel, Function<Grid, T> action) {
        if (samples.size() != 3) {
            return action.apply(samples.get(channel));
        }
        Grid plane = OpponentColour.channel(samples, channel, workspace);
        T result = action.apply(plane);
        workspace.recycle(plane);
        return result;
    }

    private void fillNoData(PassStatistics known) {
        for (int c = 0; c < samples.size() && denoiser.surveys(shape); c++) {
            if (NoData.any(survey(known, c)) && samples.get(c) == tile.channel(c)) {
                samples.set(c, NoData.filled(tile.channel(c), survey(known, c), workspace));
            }
        }
    }

    private static Tally survey(PassStatistics known, int channel) {
        return known.channels().get(channel).get(0).get(0);
    }

    private PassStatistics eachChannel(IntFunction<List<Tally>> measure) {
        return PassStatistics.ofPass(
                IntStream.range(0, samples.size()).mapToObj(measure).toList());
    }
}
