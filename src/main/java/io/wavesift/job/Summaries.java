package io.wavesift.job;

import io.wavesift.table.Rows.SubbandSummaryRow;
import io.wavesift.table.Rows.SummaryRow;
import io.wavesift.table.Rows.Variant;
import io.wavesift.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The collection's figures by method, noise level and subband. Values are sorted first, so their order never shows. */
final class Summaries {
    private static final String SEPARATOR = "\n";
    private static final String COUNTS = "counts";

    /** The inputs with results and those with a failure. */
    record Counts(long succeeded, long failed) implements Serializable {}

    private Summaries() {}

    /** One share's values: for each summary row's key, some columns with a value for each image or subband. */
    static List<Tuple2<String, double[][]>> valuesOf(List<Reconciled> inputs) {
        Map<String, List<double[]>> values = new TreeMap<>();
        double[] counts = new double[2];
        for (Reconciled input : inputs) {
            boolean failed = Table.FAILURES.select(input.rows()).findAny().isPresent();
            counts[0] += !failed && Table.IMAGES.select(input.rows()).findAny().isPresent() ? 1 : 0;
            counts[1] += failed ? 1 : 0;
            Table.IMAGES
                    .select(input.rows())
                    .forEach(row -> values.computeIfAbsent(key(row.variant()), unused -> new ArrayList<>())
                            .add(new double[] {
                                orNaN(row.scores().psnr()),
                                orNaN(row.scores().psnrInput()),
                                orNaN(row.scores().ssim()),
                                row.sigma(),
                                row.scores().residualRms(),
                                1e-6 * row.pixels(),
                                row.millis()
                            }));
            Table.SUBBANDS
                    .select(input.rows())
                    .forEach(row -> values.computeIfAbsent(
                                    String.join(
                                            SEPARATOR,
                                            key(row.variant()),
                                            "" + row.subband().level(),
                                            row.subband().orientation()),
                                    unused -> new ArrayList<>())
                            .add(new double[] {orNaN(row.lambda() != null ? row.lambda() : row.lambda2()), row.sigma()
                            }));
        }
        values.put(COUNTS, List.of(counts));
        return values.entrySet().stream()
                .map(entry -> new Tuple2<>(entry.getKey(), columnsOf(entry.getValue())))
                .toList();
    }

    private static double[][] columnsOf(List<double[]> rows) {
        return IntStream.range(0, rows.get(0).length)
                .mapToObj(
                        column -> rows.stream().mapToDouble(row -> row[column]).toArray())
                .toArray(double[][]::new);
    }

    /** The row for one key, from the values of all shares. */
    static Record summarise(String key, Iterable<double[][]> shares) {
        if (key.equals(COUNTS)) {
            return new Counts(
                    (long) column(shares, 0).sum(), (long) column(shares, 1).sum());
        }
        String[] names = key.split(SEPARATOR, -1);
        Double added = names[1].isEmpty() ? null : Double.valueOf(names[1]);
        Sorted main = column(shares, 0);
        if (names.length > 2) {
            return new SubbandSummaryRow(
                    names[0],
                    added,
                    Integer.parseInt(names[2]),
                    names[3],
                    column(shares, 1).values.length,
                    main.mean(),
                    main.deviation(),
                    main.at(0),
                    main.at(0.05),
                    main.at(0.25),
                    main.at(0.5),
                    main.at(0.75),
                    main.at(0.95),
                    main.at(1),
                    column(shares, 1).mean());
        }
        Sorted millis = column(shares, 6);
        return new SummaryRow(
                names[0],
                added,
                millis.values.length,
                main.mean(),
                main.deviation(),
                main.at(0),
                main.at(0.05),
                main.at(0.25),
                main.at(0.5),
                main.at(0.75),
                main.at(0.95),
                main.at(1),
                column(shares, 1).mean(),
                column(shares, 2).mean(),
                column(shares, 3).mean(),
                column(shares, 4).mean(),
                column(shares, 5).sum(),
                millis.sum());
    }

    private static String key(Variant variant) {
        return variant.method() + SEPARATOR + Objects.toString(variant.addedSigma(), "");
    }

    private static double orNaN(@Nullable Double value) {
        return value == null ? Double.NaN : value;
    }

    private static Sorted column(Iterable<double[][]> shares, int index) {
        DoubleStream.Builder values = DoubleStream.builder();
        shares.forEach(columns -> Arrays.stream(columns[index]).forEach(values));
        return new Sorted(values.build().filter(Double::isFinite).sorted().toArray());
    }

    private record Sorted(double[] values) {
        double sum() {
            return Arrays.stream(values).sum();
        }

        @Nullable
        Double mean() {
            return values.length == 0 ? null : sum() / values.length;
        }

        /** The sample deviation. */
        @Nullable
        Double deviation() {
            double mean = sum() / values.length;
            return values.length < 2
                    ? null
                    : Math.sqrt(Arrays.stream(values)
                                    .map(v -> (v - mean) * (v - mean))
                                    .sum()
                            / (values.length - 1));
        }

        /** The quantile, interpolated between neighbours. */
        @Nullable
        Double at(double fraction) {
            if (values.length == 0) {
                return null;
            }
            double place = fraction * (values.length - 1);
            int below = (int) place;
            return values[below] + (place - below) * (values[Math.min(below + 1, values.length - 1)] - values[below]);
        }
    }
}
