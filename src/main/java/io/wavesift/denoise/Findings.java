package io.wavesift.denoise;

import io.wavesift.image.ImageShape;
import io.wavesift.stats.Tally;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The merged tallies of the passes so far: for each colour channel, for each pass, a list. Immutable. */
public record Findings(List<List<List<Tally>>> channels) implements Serializable {
    /** Before the first pass. */
    public static Findings none(ImageShape shape) {
        return new Findings(Collections.nCopies(shape.colourChannels(), List.of()));
    }

    /** The findings of a single pass. */
    static Findings ofPass(List<List<Tally>> byChannel) {
        return new Findings(byChannel.stream().map(List::of).toList());
    }

    public int passes() {
        return channels.get(0).size();
    }

    /** Combines what two tiles found in the same pass. */
    public Findings merged(Findings other) {
        return ofPass(IntStream.range(0, channels.size())
                .mapToObj(c -> Tally.merged(
                        channels.get(c).get(0), other.channels.get(c).get(0)))
                .toList());
    }

    /** These findings, followed by those of later passes. */
    public Findings then(Findings later) {
        return new Findings(IntStream.range(0, channels.size())
                .mapToObj(c -> Stream.concat(channels.get(c).stream(), later.channels.get(c).stream())
                        .toList())
                .toList());
    }
}
