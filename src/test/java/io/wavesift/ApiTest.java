package io.wavesift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.wavesift.image.Image;
import io.wavesift.testing.JobTest;
import io.wavesift.testing.Scenery;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.spark.sql.SparkSession;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;

class ApiTest extends JobTest {
    private static final Pattern EXAMPLE = Pattern.compile("```java\n(.*?public class (\\w+).*?)```", Pattern.DOTALL);

    private SparkSession spark() {
        return SparkSession.builder().sparkContext(jsc().sc()).getOrCreate();
    }

    @Test
    void theArrayExampleRunsWithNothingButOurClasses() throws Exception {
        Path classes = compileExample("DenoiseArray");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        classes + File.pathSeparator + "target/classes",
                        "DenoiseArray")
                .redirectErrorStream(true)
                .start();

        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(process.waitFor()).as(printed).isZero();
        assertThat(Double.parseDouble(printed.strip())).isCloseTo(100, within(3.0));
    }

    @Test
    void theSparkExampleRunsOnTheCallersSession() throws Exception {
        picture("a.png");
        picture("b.png");
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {compileExample("NoisiestPictures").toUri().toURL()})) {
            Object paths = loader.loadClass("NoisiestPictures")
                    .getMethod("find", SparkSession.class, String.class, String.class)
                    .invoke(
                            null,
                            spark(),
                            in().toString(),
                            dir.resolve("out [1]").toString());

            assertThat(paths).asInstanceOf(InstanceOfAssertFactories.LIST).containsExactlyInAnyOrder("a.png", "b.png");
        }
        assertThat(jsc().sc().isStopped()).isFalse();
    }

    @Test
    void interleavedArraysGiveThePixelsOfTheCommand() throws IOException {
        Image noisy = Scenery.noisy(Scenery.scene(Scenery.colour(31, 22), 1), 10);
        Scenery.write(noisy, in().resolve("a.npy"));
        float[] samples = new float[31 * 22 * 3];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = noisy.channel(i % 3).row(i / 93)[i / 3 % 31];
        }
        RunResult run = Wavesift.run(
                spark(), "denoise", in().toString(), "-o", out().toString(), "--format", "npy", "--wavelet", "db2");

        float[] result = ArrayDenoiser.of("lawmap", Map.of("wavelet", "db2")).denoise(samples, 31, 22, 3);

        Image expected = Scenery.read(out().resolve("denoised/a.npy.npy"));
        for (int i = 0; i < samples.length; i++) {
            assertThat(result[i]).isEqualTo(expected.channel(i % 3).row(i / 93)[i / 3 % 31]);
        }
        assertThat(run.succeeded()).isOne();
        assertThat(run.tableNames()).contains("images", "failures").doesNotContain("matches");
    }

    @Test
    void mistakesAreIllegalArguments() {
        assertThatThrownBy(() -> ArrayDenoiser.of("lawmap").denoise(new float[5], 2, 2, 1))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> ArrayDenoiser.of("lawmap").denoise(new float[][] {{1}, {1, 2}}))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Wavesift.run(spark(), "denoise", "-o", out().toString()))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> Wavesift.open(spark(), dir.toString())).isInstanceOf(IllegalArgumentException.class);
    }

    private Path compileExample(String name) throws IOException {
        String source = EXAMPLE.matcher(Files.readString(Path.of("docs/api.md")))
                .results()
                .filter(example -> example.group(2).equals(name))
                .findFirst()
                .orElseThrow()
                .group(1);
        Path file = Files.writeString(
                Files.createDirectories(dir.resolve("example")).resolve(name + ".java"), source);
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-proc:none", file.toString()))
                .isZero();
        return file.getParent();
    }
}
