package io.wavesift.command;

import io.wavesift.codec.common.Picture;
import io.wavesift.denoise.Denoiser;
import io.wavesift.denoise.Detail;
import io.wavesift.denoise.MethodSettings;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.job.Input;
import io.wavesift.job.Job;
import io.wavesift.job.Ledger;
import io.wavesift.job.Run;
import io.wavesift.noise.AddedNoise;
import io.wavesift.noise.Sigma;
import io.wavesift.sheet.Sheet;
import io.wavesift.table.Rows.Variant;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * {@code evaluate}: every method at every noise level, {@code trials} times, on clean pictures.
 *
 * @param methods by their labels in the tables
 * @param sigma null to tell the methods the added level
 */
public record EvaluateJob(
        Map<String, MethodSettings> methods,
        List<Double> levels,
        int trials,
        long seed,
        @Nullable Sigma sigma,
        double strength,
        int tileSize)
        implements Job {

    /** Refuses settings that some method cannot take. */
    public EvaluateJob {
        methods.values().forEach(method -> Denoiser.requireValid(method, strength));
    }

    @Override
    public String command() {
        return "evaluate";
    }

    @Override
    public Map<String, String> settings() {
        Settings settings = new Settings()
                .put("methods", String.join(",", methods.keySet()))
                .put("sigmas", levels.stream().map(Settings::number).collect(Collectors.joining(",")))
                .put("trials", trials)
                .put("seed", seed)
                .put("sigma", sigma)
                .put("strength", strength)
                .putIfGiven("tile-size", tileSize);
        methods.forEach((label, method) -> settings.put(
                "options of " + label,
                method.options().entrySet().stream().map(Object::toString).collect(Collectors.joining(" "))));
        return settings.toMap();
    }

    @Override
    public List<Table<?>> ownTables() {
        return List.of(Table.FIT, Table.HISTOGRAMS);
    }

    @Override
    public int variants() {
        return methods.size() * levels.size() * trials;
    }

    @Override
    public void execute(Run run, List<Input> inputs, Ledger ledger) throws IOException {
        List<Trial> all = new ArrayList<>();
        double previewedLevel = levels.stream().sorted().toList().get(levels.size() / 2);
        methods.forEach((label, method) -> levels.forEach(level -> {
            for (int trial = 0; trial < trials; trial++) {
                Denoising denoising =
                        new Denoising(method, sigma, strength, new AddedNoise(level, seed, trial), null, tileSize);
                all.add(new Trial(label, denoising, trial == 0 && level == previewedLevel));
            }
        }));
        PictureTask.executeAll(run, inputs, all, ledger);
    }

    private record Trial(String label, Denoising denoising, boolean previewed) implements Treatment {
        @Override
        public Variant variant() {
            return denoising.variant(label);
        }

        @Override
        public Sheet sheet(Input input, PixelSource view, @Nullable PixelSource reference) throws IOException {
            return denoising.sheet(input.path(), view, null, Detail.FIT, previewed && input.previewed());
        }

        @Override
        public int tileSize() {
            return denoising.tileSize();
        }

        @Override
        public @Nullable Output output(Picture picture, ImageShape view, boolean large) {
            return null;
        }
    }
}
