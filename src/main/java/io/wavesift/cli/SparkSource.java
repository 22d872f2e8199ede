package io.wavesift.cli;

import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Where a command gets its Spark from. */
public interface SparkSource {
    /** Takes {@code --master} and {@code --conf}. It comes before the other calls. */
    void configure(@Nullable String master, Map<String, String> conf) throws IOException;

    Configuration hadoop();

    /** Starts Spark if it is not running. */
    JavaSparkContext context();

    /** Stops what was started. */
    void release();

    /** A context of the command's own. */
    static SparkSource own() {
        return new OwnSpark();
    }

    /** A context that is running already, and stays so. */
    static SparkSource of(JavaSparkContext context) {
        return new SparkSource() {
            @Override
            public void configure(@Nullable String master, Map<String, String> conf) {
                if (master != null || !conf.isEmpty()) {
                    throw new IllegalArgumentException("--master and --conf cannot change a session that is running");
                }
            }

            @Override
            public Configuration hadoop() {
                return context.hadoopConfiguration();
            }

            @Override
            public JavaSparkContext context() {
                return context;
            }

            @Override
            public void release() {}
        };
    }
}
