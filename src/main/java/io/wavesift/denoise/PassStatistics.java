package io.wavesift.denoise;

import io.wavesift.image.ImageShape;
import io.wavesift.stats.Tally;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The merged tallies of the passes so far: for each colour channel, for each pass, a list. Immutable. */
public record PassStatistics(List<List<List<Tally>>> channels) implements Serializable {
    /** Before the first pass. */
    public static PassStatistics none(ImageShape shape) {
        return new PassStatistics(Collections.nCopies(shape.colourChannels(), List.of()));
    }

    /** The statistics of a single pass. */
    static PassStatistics ofPass(List<List<Tally>> byChannel) {
        return new PassStatistics(byChannel.stream().map(List::of).toList());
    }

    public int passes() {
        return channels.get(0).size();
    }

    /** Combines what two tiles found in the same pass. */
    public PassStatistics merged(PassStatistics other) {
        return ofPass(IntStream.range(0, channels.size())
                .mapToObj(c -> Tally.merged(
                        channels.get(c).get(0), other.channels.get(c).get(0)))
                .toList());
    }

    /** These statistics, followed by those of later passes. */
    public PassStatistics then(PassStatistics later) {
        return new PassStatistics(IntStream.range(0, channels.size())
                .mapToObj(c -> Stream.concat(channels.get(c).stream(), later.channels.get(c).stream())
                        .toList())
                .toList());
    }
}
