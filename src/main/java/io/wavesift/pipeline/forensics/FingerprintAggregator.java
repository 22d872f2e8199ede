package io.wavesift.pipeline.forensics;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.common.Metadata;
import io.wavesift.engine.Driver;
import io.wavesift.engine.InputLoop;
import io.wavesift.engine.RunContext;
import io.wavesift.engine.TaskScope;
import io.wavesift.engine.checkpoint.GroupResume;
import io.wavesift.engine.checkpoint.JournalEntry;
import io.wavesift.engine.input.Batches;
import io.wavesift.engine.input.Input;
import io.wavesift.engine.input.WorkItem;
import io.wavesift.forensics.CleanUp;
import io.wavesift.forensics.FingerprintSums;
import io.wavesift.image.Box;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.storage.Sha256;
import io.wavesift.table.OutputFolder;
import io.wavesift.table.Rows.FingerprintRow;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;
import scala.Tuple3;

/**
 * Makes fingerprints. Tasks sum runs of a camera's references, the sums are added stripe by stripe in a shuffle, and
 * one task for each camera divides, cleans and writes. No plane passes through the driver.
 *
 * <p>That last task also records the references. An attempt that Spark drops may have read one that its successor
 * cannot, so only the sums that arrive tell what the fingerprint holds.
 */
record FingerprintAggregator(ResidualExtractor extractor, List<Fingerprint> fingerprints) implements Serializable {
    /** A task's sums cost as much to ship as several pictures to read, so tasks are long; but a lost one is redone. */
    private static final int MOST_PICTURES_PER_TASK = 200;

    /** With more partial sums than this, the stripes are added all over the cluster before they meet in one task. */
    private static final int MOST_SUMS_PER_CAMERA = 3;

    private static final int SUM_BYTES_PER_PIXEL = 2 * Long.BYTES;

    private record Fingerprint(String camera, String stamp, Box frame) implements Serializable {}

    private record Reference(int fingerprint, Input input) implements WorkItem, Serializable {}

    /** {@code frameOf} gives the size of each camera's fingerprint. */
    static void run(
            Driver driver,
            ResidualExtractor extractor,
            List<GroupResume.Group> cameras,
            Function<String, Box> frameOf) {
        int references =
                cameras.stream().mapToInt(camera -> camera.members().size()).sum();
        int perTask = Math.min(MOST_PICTURES_PER_TASK, references / (2 * driver.cores()) + 1);
        List<Fingerprint> fingerprints = new ArrayList<>();
        List<List<Reference>> batches = new ArrayList<>();
        for (GroupResume.Group camera : cameras) {
            List<Reference> members = camera.members().stream()
                    .map(input -> new Reference(fingerprints.size(), input))
                    .toList();
            batches.addAll(Batches.ofSize(perTask, members));
            fingerprints.add(new Fingerprint(camera.name(), camera.stamp(), frameOf.apply(camera.name())));
        }
        driver.startProgress(references);
        if (references > 0) {
            new FingerprintAggregator(extractor, fingerprints).aggregate(driver, batches);
        }
    }

    /** Keys are the camera's number in the high half and the stripe's in the low half. */
    private void aggregate(Driver driver, List<List<Reference>> batches) {
        JavaPairRDD<Long, Tuple3<long[], Long, byte[][]>> sums =
                JavaPairRDD.fromJavaRDD(driver.tasks(batches, this::sum));
        if (batches.size() > MOST_SUMS_PER_CAMERA * fingerprints.size()) {
            sums = sums.reduceByKey((a, b) ->
                    PartialSums.unpacked(a).merged(PartialSums.unpacked(b)).packed());
        }
        RunContext context = driver.context();
        sums.partitionBy(new ByCamera(fingerprints.size()))
                .foreachPartition(partial -> Driver.inScope(context, task -> {
                    Map<Integer, PartialSums> stripes = new HashMap<>();
                    partial.forEachRemaining(one ->
                            stripes.merge(one._1().intValue(), PartialSums.unpacked(one._2()), PartialSums::merged));
                    if (!stripes.isEmpty()) {
                        finish(task, fingerprints.get(TaskContext.getPartitionId()), stripes);
                    }
                    return task;
                }));
    }

    /** The references of a batch belong to one camera. */
    private List<Tuple2<Long, Tuple3<long[], Long, byte[][]>>> sum(TaskScope task, List<Reference> batch)
            throws IOException {
        int number = batch.get(0).fingerprint;
        Fingerprint target = fingerprints.get(number);
        // Made only once a reference has shown that the heap holds them.
        AtomicReference<FingerprintSums> sums = new AtomicReference<>();
        List<JournalEntry> summed = new ArrayList<>();
        InputLoop.run(task, batch, reference -> extract(task, reference.input, target), (reference, extracted) -> {
            sums.updateAndGet(made ->
                            made != null ? made : new FingerprintSums(target.frame.width(), target.frame.height()))
                    .add(extracted.residual(), extracted.luma(), extracted.toEightBits());
            task.workspace().recycle(extracted.luma());
            task.workspace().recycle(extracted.residual());
            summed.add(task.journal().entry(reference.input.path(), reference.input.stamp(), extracted.rows()));
            task.context().finishedItems().add(1L);
        });
        List<PartialSums> stripes =
                summed.isEmpty() ? List.of() : PartialSums.of(Objects.requireNonNull(sums.get()), summed);
        return IntStream.range(0, stripes.size())
                .mapToObj(s ->
                        new Tuple2<>((long) number << 32 | s, stripes.get(s).packed()))
                .toList();
    }

    private ResidualExtractor.Extracted extract(TaskScope task, Input input, Fingerprint target) throws IOException {
        ResidualExtractor.Extracted extracted =
                extractor.extract(task, input, target.camera, false, SUM_BYTES_PER_PIXEL);
        if (!extracted.luma().box().equals(target.frame)) {
            throw new BadInputException(Reason.MISMATCH, "the file changed while the run was going");
        }
        return extracted;
    }

    private static void finish(TaskScope task, Fingerprint target, Map<Integer, PartialSums> stripes)
            throws IOException {
        Box frame = target.frame;
        if (!PartialSums.areWhole(stripes.values(), frame.height())) {
            throw new IOException("a reference of " + target.camera
                    + " could be read only part of the time; run it again with --resume");
        }
        List<JournalEntry> entries = new ArrayList<>();
        for (byte[] line : Objects.requireNonNull(stripes.get(0)).entries()) {
            entries.add(JournalEntry.fromJson(line));
        }
        task.workspace().prepareFor(frame);
        Image fingerprint = task.workspace()
                .image(ImageShape.still(frame.width(), frame.height(), 1, false, SampleType.FLOAT32), frame);
        stripes.forEach((index, stripe) -> FingerprintSums.divideInto(stripe.sums(), index, fingerprint.channel(0)));
        stripes.clear();
        CleanUp.apply(fingerprint.channel(0), task.workspace());
        String output = OutputFolder.fingerprintOf(target.camera);
        task.context().folder().write(output, out -> OutputFormat.NPY.write(fingerprint, Metadata.NONE, out));
        task.workspace().recycle(fingerprint);
        String sha256 = Sha256.of(task.storage(), task.context().out().child(output));
        FingerprintRow row = new FingerprintRow(
                target.camera, entries.size(), frame.width(), frame.height(), output, sha256, target.stamp);
        entries.add(task.journal().entry(row.key(), row.stamp(), List.of(row)));
        task.journal().add(entries);
    }

    private static final class ByCamera extends Partitioner {
        private static final long serialVersionUID = 1L;

        private final int cameras;

        ByCamera(int cameras) {
            this.cameras = cameras;
        }

        @Override
        public int numPartitions() {
            return cameras;
        }

        @Override
        public int getPartition(Object key) {
            return (int) ((Long) key >> 32);
        }
    }
}
