package io.wavesift.cli;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.apache.logging.log4j.core.config.Configurator;

/** Keeps Spark's log off the terminal. In cluster mode, and with a logging configuration of the user's, it is left alone. */
final class SparkLog {
    private static final String FILE = "wavesift.log";
    private static final String CONFIGURATION = "log4j2.configurationFile";

    private SparkLog() {}

    static boolean isClusterMode() {
        return "cluster".equals(System.getProperty("spark.submit.deployMode"))
                || System.getenv("SPARK_APPLICATION_ID") != null;
    }

    static void sendToFile() {
        if (isClusterMode()
                || System.getProperty(CONFIGURATION) != null
                || System.getProperty("log4j.configurationFile") != null) {
            return;
        }
        if (System.getProperty(FILE) == null) {
            String name = "wavesift-" + Long.toHexString(System.currentTimeMillis()) + "-"
                    + ProcessHandle.current().pid() + ".log";
            System.setProperty(
                    FILE, Path.of(System.getProperty("java.io.tmpdir"), name).toString());
        }
        String settings = Objects.requireNonNull(SparkLog.class.getResource("log4j2.properties"))
                .toString();
        System.setProperty(CONFIGURATION, settings);
        if (System.getProperty("spark.submit.deployMode") != null) {
            // spark-submit has set logging up already.
            Configurator.reconfigure(URI.create(settings));
        }
    }

    /** The log's path, if it goes to a file of ours and anything was written. */
    static Optional<String> file() {
        return Optional.ofNullable(System.getProperty(FILE)).filter(file -> Files.exists(Path.of(file)));
    }

    /** The end of an error line. */
    static String pointer() {
        return file().map(file -> " (log: " + file + ")").orElse("");
    }
}
