package io.wavesift.cli;

import io.wavesift.storage.Storage;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose and configure Spark. */
final class SparkFlags {
    @Option(
            names = "--master",
            paramLabel = "URL",
            order = 90,
            description = "Spark master (default: every local core).")
    private @Nullable String master;

    @Option(names = "--conf", paramLabel = "KEY=VALUE", order = 91, description = "A Spark setting; repeat as needed.")
    private Map<String, String> conf = new LinkedHashMap<>();

    /** Configures Spark without starting it, and returns the file systems that it will see. */
    Storage configure(SparkSource spark) throws IOException {
        spark.configure(master, conf);
        String chosen = master != null ? master : System.getProperty("spark.master", "");
        if (chosen.equals("yarn") && SparkLog.isClusterMode()) {
            // YARN gives a driver only 100 seconds to start Spark, and listing a collection may take longer.
            spark.context();
        }
        return new Storage(spark::hadoop);
    }
}
