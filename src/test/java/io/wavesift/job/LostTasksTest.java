package io.wavesift.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.wavesift.testing.FaultyFileSystem;
import io.wavesift.testing.JobTest;
import io.wavesift.testing.Scenery;
import io.wavesift.testing.Sensor;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** On one core, where Spark gives a failed task a second attempt. */
class LostTasksTest extends JobTest {
    @Override
    public SparkConf conf() {
        return super.conf().setMaster("local[1,2]");
    }

    @AfterEach
    void mendTheFileSystem() {
        FaultyFileSystem.BEFORE_OPEN.set(name -> {});
    }

    @Test
    void aReferenceThatOnlyALostAttemptCouldReadIsAFailure() throws IOException {
        for (int shot = 0; shot < 4; shot++) {
            Scenery.write(new Sensor(80, 70, 1).flatField(shot), in().resolve(shot + ".png"));
        }
        AtomicInteger openings = new AtomicInteger();
        FaultyFileSystem.BEFORE_OPEN.set(name -> {
            // The first opening is for the header.
            if (name.equals("1.png") && openings.incrementAndGet() == 2) {
                assertThat(in().resolve("0.png").toFile().delete()).isTrue();
                throw new AssertionError("the task is lost");
            }
        });

        expect(3, "fingerprint faulty://" + in(), "-o", out());

        assertThat(query(out(), "select images from $fingerprints")).containsExactly("3");
        assertThat(query(out(), "select path from $images order by 1")).containsExactly("1.png", "2.png", "3.png");
        assertThat(query(out(), "select path from $failures")).containsExactly("0.png");
    }
}
