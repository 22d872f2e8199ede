package io.wavesift.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.holdenkarau.spark.testing.SharedJavaSparkContext;
import io.wavesift.cli.Cli;
import io.wavesift.cli.SparkSource;
import io.wavesift.job.KryoClasses;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs real command lines on a shared local Spark that requires Kryo registration, and reads the tables with DuckDB. */
public abstract class JobTest extends SharedJavaSparkContext {
    @TempDir
    protected Path dir;

    /** What a command did. */
    public record Exit(int status, String out, String err) {}

    @Override
    public SparkConf conf() {
        return new SparkConf()
                .setMaster("local[2]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.kryo.registrator", KryoClasses.class.getName())
                .set("spark.kryo.registrationRequired", "true")
                .set("spark.hadoop.fs.faulty.impl", FaultyFileSystem.class.getName());
    }

    @BeforeEach
    void startSpark() {
        runBefore();
    }

    @AfterEach
    void mendTheFileSystem() {
        FaultyFileSystem.mend();
    }

    @AfterAll
    static void stopSpark() {
        runAfterClass();
    }

    /** A string is split at spaces; any other argument is one word. */
    protected Exit wavesift(Object... arguments) {
        return execute(SparkSource.of(jsc()), arguments);
    }

    public static Exit execute(SparkSource spark, Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = Stream.of(arguments)
                .flatMap(argument ->
                        argument instanceof String text ? Stream.of(text.split(" ")) : Stream.of(argument.toString()))
                .toArray(String[]::new);
        int status = new Cli(new PrintWriter(out, true), new PrintWriter(err, true), spark).execute(words);
        return new Exit(status, out.toString(), err.toString());
    }

    /** Runs a command that must end with this status. */
    protected Exit expect(int status, Object... arguments) {
        Exit exit = wavesift(arguments);
        assertThat(exit.status).as("%s%s", exit.out, exit.err).isEqualTo(status);
        return exit;
    }

    protected Path in() {
        return dir.resolve("in");
    }

    protected Path out() {
        return dir.resolve("out");
    }

    /** Each row's cells joined by spaces. A table is named as {@code $images}. */
    public static List<String> query(Path run, String sql) {
        String resolved = sql.replaceAll(
                "\\$(\\w+)", "read_parquet('" + Matcher.quoteReplacement(run.toString()) + "/tables/$1/*.parquet')");
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                ResultSet result = connection.createStatement().executeQuery(resolved)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                List<String> cells = new ArrayList<>();
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    cells.add(String.valueOf(result.getObject(column)));
                }
                rows.add(String.join(" ", cells));
            }
            return rows;
        } catch (SQLException e) {
            throw new AssertionError(resolved, e);
        }
    }

    public static double number(Path run, String sql) {
        return Double.parseDouble(query(run, sql).get(0));
    }

    /** The relative paths of the files below a folder. */
    public static List<String> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString())
                    .sorted()
                    .toList();
        }
    }

    /** Writes a small noisy grey picture, which differs by its name, under {@link #in}. */
    protected Path picture(String name) throws IOException {
        return Scenery.write(
                Scenery.noisy(Scenery.scene(Scenery.grey(48, 40), name.hashCode()), 10), in().resolve(name));
    }
}
