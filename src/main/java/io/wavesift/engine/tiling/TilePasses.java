package io.wavesift.engine.tiling;

import io.wavesift.engine.Driver;
import io.wavesift.engine.InputLoop;
import io.wavesift.engine.JavaSerialized;
import io.wavesift.engine.input.Batches;
import io.wavesift.engine.input.Input;
import io.wavesift.engine.input.WorkItem;
import io.wavesift.io.BadInputException;
import io.wavesift.tile.TileGrid;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/** Runs a pass over the tiles of some planes as one Spark job. The driver gets only each plane's merged statistics. */
final class TilePasses {
    /** Small tiles share a task, up to about this many pixels. */
    private static final long TASK_PIXELS = 1 << 23;

    /** A plane, with the work that it belongs to. {@code inputPixels} are those of all that input's planes. */
    record Work(DenoiseTask task, TiledPlane plane, long inputPixels) implements Serializable {}

    private record Tiles(DenoiseTask task, int plane, int from, int to) implements WorkItem, Serializable {
        @Override
        public Input input() {
            return task.input();
        }

        @Override
        public boolean isPart() {
            return true;
        }

        @Override
        public String explain(BadInputException fault) {
            return task.explain(fault);
        }
    }

    private record Timed(PlaneResult result, long nanos) implements Serializable {
        Timed merged(Timed other) {
            return new Timed(result.merged(other.result), nanos + other.nanos);
        }
    }

    private TilePasses() {}

    /** The planes after their next pass, by their index. One that failed in any tile is missing, and in the journal. */
    static Map<Integer, TiledPlane> runNext(Driver driver, List<Work> planes) {
        Broadcast<Object[]> shared =
                driver.spark().broadcast(planes.stream().map(JavaSerialized::of).toArray());
        JavaRDD<Tuple2<Integer, JavaSerialized<Timed>>> results = driver.tasks(
                Batches.ofSize(1, tileRuns(planes, driver.cores())),
                (task, batch) -> InputLoop.map(task, batch, tiles -> {
                    long start = System.nanoTime();
                    Work work = (Work) ((JavaSerialized<?>) shared.value()[tiles.plane]).get();
                    PlaneResult result = work.plane.runPass(task, tiles.from, tiles.to, work.inputPixels);
                    return new Tuple2<>(tiles.plane, JavaSerialized.of(new Timed(result, System.nanoTime() - start)));
                }));
        Map<Integer, TiledPlane> advanced = new HashMap<>();
        JavaPairRDD.fromJavaRDD(results)
                .reduceByKey(
                        (a, b) -> JavaSerialized.of(a.get().merged(b.get())), Math.min(planes.size(), driver.cores()))
                .collect()
                .forEach(merged -> {
                    TiledPlane plane = planes.get(merged._1()).plane;
                    Timed pass = merged._2().get();
                    if (pass.result.tiles() == plane.grid().count()) {
                        advanced.put(merged._1(), plane.after(pass.result, pass.nanos));
                    }
                });
        shared.unpersist();
        return advanced;
    }

    private static List<Tiles> tileRuns(List<Work> planes, int cores) {
        long pixels =
                planes.stream().mapToLong(work -> work.plane.shape().pixels()).sum();
        long taskPixels = Math.min(TASK_PIXELS, pixels / (2L * cores));
        List<Tiles> runs = new ArrayList<>();
        for (int index = 0; index < planes.size(); index++) {
            int plane = index;
            TileGrid grid = planes.get(plane).plane.grid();
            int perTask = (int) Math.max(1, taskPixels / grid.tile(0).count());
            // Column by column: tiles of one column have rows of the same length, and so reuse each other's buffers.
            IntStream.iterate(0, from -> from < grid.count(), from -> from + perTask)
                    .boxed()
                    .sorted(Comparator.comparingInt(from -> from % grid.across(0)))
                    .forEach(from -> runs.add(
                            new Tiles(planes.get(plane).task, plane, from, Math.min(from + perTask, grid.count()))));
        }
        return runs;
    }
}
