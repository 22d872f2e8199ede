package io.wavesift.bench;

import org.apache.spark.sql.SparkSession;

/** The start-up yardstick: a Spark SQL job that writes ten rows to the folder given. */
public final class BareSparkSql {
    private BareSparkSql() {}

    public static void main(String[] arguments) {
        try (SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.ui.enabled", "false")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.sql.warehouse.dir", arguments[0] + "-warehouse")
                .getOrCreate()) {
            spark.range(10).write().mode("overwrite").parquet(arguments[0]);
        }
    }
}
