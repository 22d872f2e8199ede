package io.wavesift.forensics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.wavesift.image.Box;
import io.wavesift.image.Grid;
import io.wavesift.image.Image;
import io.wavesift.image.Workspace;
import io.wavesift.noise.Sigma;
import io.wavesift.testing.Scenery;
import io.wavesift.testing.Sensor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ScoreTest {
    private final Workspace workspace = new Workspace();

    @Test
    void theScoreIsTheTextbooksPeakToCorrelationEnergy() {
        Box box = Box.whole(40, 36, 1);
        Grid fingerprint = Scenery.noise(box, 1);
        Grid query = Scenery.noise(box, 2);
        for (int i = 0; i < box.count(); i++) {
            query.row(i / 40)[i % 40] += 0.3f * fingerprint.row(i / 40)[i % 40];
        }
        double energy = 0;
        for (int shift = 0; shift < box.count(); shift++) {
            boolean nearPeak = (shift % 40 + 5) % 40 < 11 && (shift / 40 + 5) % 36 < 11;
            energy += nearPeak ? 0 : Math.pow(correlation(query, fingerprint, shift % 40, shift / 40), 2);
        }
        double peak = correlation(query, fingerprint, 0, 0);

        Score score = new Query(query, Search.NONE, 0).score(new NoisePattern(fingerprint, null), workspace);

        assertThat(score.pce()).isCloseTo(peak * peak / (energy / (box.count() - 121)), withinPercentage(0.01));
        assertThat(score.ncc())
                .isCloseTo(peak / Math.sqrt(CleanUp.energy(query) * CleanUp.energy(fingerprint)), within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(Search.class)
    void unrelatedSensorsScoreAsThePValueSays(Search search) throws IOException {
        // The size is one that the Fourier transform pads, and the sensors share their model's artefacts.
        List<NoisePattern> fingerprints = IntStream.range(0, 25)
                .mapToObj(body -> fingerprint(new Sensor(134, 98, body)))
                .toList();
        List<Double> values = new ArrayList<>();
        for (int body = 100; body < 124; body++) {
            Image picture = new Sensor(134, 98, body).photograph(body);
            Image luma = search == Search.CROP ? Sensor.cropped(picture, 10, 3, 90, 80) : picture;
            Grid residual = residual(luma);
            Residuals.prepareQuery(residual, luma.channel(0), workspace);
            Query query = new Query(residual, search, 0);
            fingerprints.forEach(fingerprint ->
                    values.add(query.score(fingerprint, workspace).pValue()));
        }

        for (double level : new double[] {0.05, 0.25, 0.5, 0.9}) {
            double share = values.stream().filter(p -> p < level).count() / 600.0;
            assertThat(share).as("p < %s", level).isCloseTo(level, within(4 * Math.sqrt(level * (1 - level) / 600)));
        }
    }

    @Test
    void thePValueIsTheNormalTailOverAllTries() {
        assertThat(new Score(1.959964 * 1.959964, 0, 0, 0, 0, 1).pValue()).isCloseTo(0.025, within(1e-7));
        assertThat(new Score(-1, 0, 0, 0, 0, 1).pValue()).isCloseTo(0.8413447, within(1e-7));
        assertThat(new Score(64, 0, 0, 0, 0, 1000).pValue()).isCloseTo(6.22096e-13, withinPercentage(0.01));
    }

    @Test
    void aSpectrumOfAnySizeInvertsToItsSamples() {
        for (Box box : List.of(Box.whole(1, 1, 1), Box.whole(7, 3, 1), Box.whole(64, 33, 1), Box.whole(47, 100, 1))) {
            Grid samples = Scenery.noise(box, 3);
            Grid back = Grid.zeros(box);
            Spectrum.of(samples, box, workspace).invertInto(back, workspace);

            assertThat(Scenery.largestDifference(back, samples)).isLessThan(1e-5);
        }
    }

    @Test
    void sumsLeaveOutSaturatedPixelsAndAreExactInAnyOrder() {
        FingerprintSums[] orders = {new FingerprintSums(2, 1), new FingerprintSums(2, 1)};
        float[][] shots = {{2, 100, 9, 255}, {1e-3f, 200, 1, 100}, {4, 200, 1, 100}};
        for (int i = 0; i < 6; i++) {
            float[] shot = shots[i < 3 ? i : 5 - i];
            orders[i / 3].add(Grid.of(new float[] {shot[0], shot[2]}), Grid.of(new float[] {shot[1], shot[3]}), 1);
        }
        Grid fingerprint = Grid.zeros(Box.whole(2, 1, 1));
        FingerprintSums.divideInto(orders[0].stripes().get(0), 0, fingerprint);

        assertThat(orders[0].stripes().get(0)).isEqualTo(orders[1].stripes().get(0));
        assertThat(fingerprint.row(0)).containsExactly(new float[] {1000.2f / 90_000, 0.01f}, within(1e-6f));
    }

    private NoisePattern fingerprint(Sensor sensor) {
        Image flat = sensor.flatField(1);
        Grid residual = residual(flat);
        CleanUp.apply(residual, workspace);
        return new NoisePattern(residual, null);
    }

    private static Grid residual(Image luma) {
        Grid residual = Scenery.denoised(luma, "minwindow", Sigma.of(3)).channel(0);
        Residuals.takeFrom(luma.channel(0), residual);
        return residual;
    }

    private static double correlation(Grid a, Grid b, int shiftX, int shiftY) {
        double sum = 0;
        for (int y = 0; y < a.height(); y++) {
            for (int x = 0; x < a.width(); x++) {
                sum += a.row(y)[x] * b.row((y + shiftY) % a.height())[(x + shiftX) % a.width()];
            }
        }
        return sum;
    }
}
