package io.wavesift;

import static org.assertj.core.api.Assertions.assertThat;

import io.wavesift.testing.JobTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/**
 * What users stored with format version 1 must open in every later version. The folders under stored/1 were written
 * by it, and are never written again: a change that breaks this test needs a migration.
 */
class StoredRunsTest extends JobTest {
    private static final Path STORED = Path.of("src/test/resources/stored/1");

    @Test
    void storedFingerprintsStillMatch() {
        expect(0, "match", STORED.resolve("query"), "-o", out(), "--fingerprints", STORED.resolve("fingerprint"));

        assertThat(query(out(), "select path, camera, is_match from $matches order by 2"))
                .containsExactly("left.png left true", "left.png right false");
    }

    @Test
    void aFinishedRunOpensReportsAndResumes() throws IOException {
        copy("denoise");
        RunResult stored =
                Wavesift.open(SparkSession.builder().sparkContext(jsc().sc()).getOrCreate(), out().toString());
        assertThat(stored.table("subbands").count()).isEqualTo(6);

        expect(0, "report", out());
        assertThat(out().resolve("report.html")).content().contains("left.png");
        resumeWithAnotherPicture();
    }

    @Test
    void aStoredMatchIsReportedAgain() throws IOException {
        copy("match");
        expect(0, "report", out());

        assertThat(out().resolve("report.html")).content().contains("left.png", "right");
    }

    @Test
    void anInterruptedRunResumesFromItsJournal() throws IOException {
        copy("interrupted");
        resumeWithAnotherPicture();
    }

    @Test
    void aRunOfALaterFormatIsRefusedByName() throws IOException {
        copy("denoise");
        Path record = out().resolve("run.json");
        Files.writeString(
                record, Files.readString(record).replace("\"format_version\" : 1", "\"format_version\" : 99"));

        assertThat(expect(2, "report", out()).err()).contains("format version 99");
    }

    private void resumeWithAnotherPicture() throws IOException {
        picture("new.png");
        expect(0, "denoise", in(), "-o", out(), "--add-noise 5 --levels 2 --resume");

        assertThat(query(out(), "select path from $images order by 1")).containsExactly("left.png", "new.png");
        assertThat(query(out(), "select round(megapixels * 1e6)::bigint from $summary"))
                .isEqualTo(query(out(), "select sum(width * height) from $images"));
        String columns =
                "select level, orientation, count, nonzero, sigma, \"lambda\", lambda_1 from $subbands where path = 'left.png' order by all";
        assertThat(query(out(), columns)).isEqualTo(query(STORED.resolve("denoise"), columns));
        assertThat(files(out().resolve("denoised"))).containsExactly("left.png.png", "new.png.png");
    }

    private void copy(String run) throws IOException {
        for (String file : files(STORED.resolve(run))) {
            Files.createDirectories(out().resolve(file).getParent());
            Files.copy(STORED.resolve(run).resolve(file), out().resolve(file));
        }
    }
}
