package io.wavesift.engine.tiling;

import io.wavesift.engine.Driver;
import io.wavesift.engine.InputLoop;
import io.wavesift.engine.RunContext;
import io.wavesift.engine.TaskScope;
import io.wavesift.engine.input.Batches;
import io.wavesift.image.Box;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Takes inputs through prepare, their denoisers' passes, and assembly. An input that is small enough is one tile, and
 * all three steps are one task's. For the others each step is a Spark job, and their tiles spread over the executors.
 */
public final class TileScheduler {
    /** Large inputs go in groups of about so many samples, which bounds the scratch space. */
    private static final long GROUP_SAMPLES = 1L << 32;

    /** Each input's merged histograms take up to a megabyte or two on the driver. */
    private static final int GROUP_INPUTS = 128;

    /** An input's rows if it was done as one tile; else null. */
    private record FirstTry(DenoiseTask task, @Nullable List<Record> rows, long samples) implements Serializable {}

    /** A large input between the steps. */
    private record Tiled(DenoiseTask task, PreparedInput prepared, List<TiledPlane> planes, long nanos)
            implements Serializable {}

    private TileScheduler() {}

    public static void run(Driver driver, List<DenoiseTask> tasks) throws IOException {
        driver.startProgress(tasks.size());
        List<FirstTry> large = driver.collect(driver.batches(tasks), (scope, batch) -> {
            List<FirstTry> left = new ArrayList<>();
            InputLoop.run(scope, batch, task -> tryAsOneTile(scope, task), (task, tried) -> {
                if (tried.rows == null) {
                    left.add(tried);
                } else {
                    scope.finish(task, tried.rows);
                }
            });
            return left;
        });
        List<DenoiseTask> group = new ArrayList<>();
        long samples = 0;
        for (int i = 0; i < large.size(); i++) {
            group.add(large.get(i).task);
            samples += large.get(i).samples;
            if (i == large.size() - 1 || samples >= GROUP_SAMPLES || group.size() >= GROUP_INPUTS) {
                runInTiles(driver, group, driver.context().scratch("tiles-" + i));
                group.clear();
                samples = 0;
            }
        }
    }

    private static FirstTry tryAsOneTile(TaskScope scope, DenoiseTask task) throws IOException {
        long start = System.nanoTime();
        RunContext context = scope.context();
        try (DenoiseTask.Opened opened = task.open(scope)) {
            FirstTry tooLarge = new FirstTry(task, null, opened.samples());
            if (opened.isLarge()) {
                return tooLarge;
            }
            Staging staging = new Staging(context, null);
            PreparedInput prepared = opened.prepare(staging);
            PreparedInput.Plane plane = prepared.planes().get(0);
            DenoisePlan plan = plane.plan();
            long heap = plan.heapBytes(plan.shape().whole()) + staging.decodeBytes();
            String obstacle =
                    plan.postProcess() == null ? null : plan.postProcess().obstacleToTiles();
            if (obstacle != null) {
                context.requireHeap(heap, "it", obstacle);
            } else if (heap > context.heapPerTask() || prepared.planes().size() > 1) {
                return tooLarge;
            }
            DenoisePlan.Denoised whole = plan.denoise(
                    plane.input().open(scope.storage()).pixels(),
                    plane.reference() == null
                            ? null
                            : plane.reference().open(scope.storage()).pixels(),
                    scope.workspace());
            ImageShape shape = prepared.output() == null
                    ? plan.shape()
                    : plan.shape().withSampleType(prepared.output().type());
            List<Record> rows = prepared.assemble(
                    context, List.of(whole.image().movedTo(shape, shape.whole())), List.of(whole.result()), start);
            scope.workspace().recycle(whole.image());
            context.finishedPixels().add(shape.pixels());
            return new FirstTry(task, rows, 0);
        }
    }

    private static void runInTiles(Driver driver, List<DenoiseTask> group, String scratch) throws IOException {
        List<Tiled> inputs = driver.collect(
                Batches.ofSize(1, group),
                (scope, one) -> InputLoop.map(scope, one, task -> prepare(scope, task, scratch)));
        while (inputs.stream().flatMap(input -> input.planes.stream()).anyMatch(plane -> plane.passesLeft() > 0)) {
            inputs = afterNextPass(driver, inputs);
        }
        driver.context().underway().reset();
        driver.execute(
                Batches.ofSize(1, inputs),
                (scope, one) -> InputLoop.run(
                        scope, List.of(one.get(0).task), task -> assemble(scope.context(), one.get(0)), scope::finish));
        driver.context().storage().delete(driver.context().out().child(scratch));
    }

    private static Tiled prepare(TaskScope scope, DenoiseTask task, String scratch) throws IOException {
        long start = System.nanoTime();
        // A folder for each attempt, so that a speculative copy cannot replace files that are being read.
        String folder = scratch + "/" + UUID.randomUUID();
        // Lets go of the buffers of earlier pictures, since decoding may need the heap.
        scope.workspace().prepareFor(Box.whole(1, 1, 1));
        try (DenoiseTask.Opened opened = task.open(scope)) {
            PreparedInput prepared = opened.prepare(new Staging(scope.context(), folder));
            SampleType tileType =
                    prepared.output() == null ? null : prepared.output().tileType();
            List<TiledPlane> planes = new ArrayList<>();
            for (PreparedInput.Plane plane : prepared.planes()) {
                planes.add(TiledPlane.of(scope.context(), plane, folder + "/" + planes.size(), tileType));
            }
            return new Tiled(task, prepared, planes, System.nanoTime() - start);
        }
    }

    /** Returns the inputs that have not failed. */
    private static List<Tiled> afterNextPass(Driver driver, List<Tiled> inputs) {
        List<TilePasses.Work> work = new ArrayList<>();
        for (Tiled input : inputs) {
            long pixels = input.planes.stream()
                    .mapToLong(plane -> plane.shape().pixels())
                    .sum();
            input.planes.stream()
                    .filter(plane -> plane.passesLeft() > 0)
                    .forEach(plane -> work.add(new TilePasses.Work(input.task, plane, pixels)));
        }
        Map<Integer, TiledPlane> advanced = TilePasses.runNext(driver, work);
        List<Tiled> next = new ArrayList<>();
        int index = 0;
        for (Tiled input : inputs) {
            List<TiledPlane> planes = new ArrayList<>();
            for (TiledPlane plane : input.planes) {
                Optional.ofNullable(plane.passesLeft() > 0 ? advanced.get(index++) : plane)
                        .ifPresent(planes::add);
            }
            if (planes.size() == input.planes.size()) {
                next.add(new Tiled(input.task, input.prepared, planes, input.nanos));
            } else {
                driver.context().finishedItems().add(1L);
            }
        }
        return next;
    }

    private static List<Record> assemble(RunContext context, Tiled input) throws IOException {
        long start = System.nanoTime()
                - input.nanos
                - input.planes.stream().mapToLong(TiledPlane::nanos).sum();
        PreparedInput.Output output = input.prepared.output();
        List<TileStitcher> stitchers = output == null
                ? List.of()
                : input.planes.stream()
                        .map(plane -> new TileStitcher(context, plane, output.type()))
                        .toList();
        try {
            return input.prepared.assemble(
                    context,
                    List.copyOf(stitchers),
                    input.planes.stream().map(TiledPlane::soFar).toList(),
                    start);
        } finally {
            for (TileStitcher stitcher : stitchers) {
                stitcher.close();
            }
        }
    }
}
