package io.wavesift.sheet;

import io.wavesift.denoise.Findings;
import io.wavesift.quality.Fidelity;
import io.wavesift.stats.Tally;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** What the last pass measured on some of a sheet's tiles. */
public record SheetResult(
        Findings findings,
        Fidelity fidelity,
        Tally ssim,
        @Nullable Preview preview) implements Serializable {
    SheetResult merged(SheetResult other) {
        return new SheetResult(
                findings.merged(other.findings),
                fidelity.merged(other.fidelity),
                ssim.merged(other.ssim),
                preview != null ? preview : other.preview);
    }

    /** The same with the findings of the earlier passes in front. */
    SheetResult after(Findings known) {
        return new SheetResult(known.then(findings), fidelity, ssim, preview);
    }
}
