package io.wavesift.cluster;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The Spark releases that the jar is submitted to, each with its own Hadoop and Scala. */
enum StockSpark {
    SPARK_3("wavesift.spark3", "2.12"),
    SPARK_4("wavesift.spark4", "2.13");

    private final String version;
    private final String scala;

    StockSpark(String versionProperty, String scala) {
        this.version = System.getProperty(versionProperty);
        this.scala = scala;
    }

    String version() {
        return version;
    }

    /** Has Maven lay out a SPARK_HOME. */
    Path install() throws IOException, InterruptedException {
        Path home = Release.newFolder("spark-" + version);
        Program.start(
                        home,
                        Map.of(
                                "MAVEN_OPTS",
                                Program.QUICK_JVM + " " + System.getenv().getOrDefault("MAVEN_OPTS", "")),
                        List.of(System.getProperty("wavesift.maven"), "-B", "-q", "dependency:copy-dependencies"),
                        "-f",
                        Path.of("src/test/resources/io/wavesift/cluster/stock-spark.xml")
                                .toAbsolutePath(),
                        "-Dspark.version=" + version,
                        "-Dscala.suffix=" + scala,
                        "-DoutputDirectory=" + home.resolve("jars"))
                .succeeds();
        return home;
    }
}
