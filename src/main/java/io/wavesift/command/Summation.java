package io.wavesift.command;

import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.common.Metadata;
import io.wavesift.forensics.CleanUp;
import io.wavesift.forensics.FingerprintSums;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.job.Attempt;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.job.Run;
import io.wavesift.job.Site;
import io.wavesift.storage.Sha256;
import io.wavesift.table.Outcome;
import io.wavesift.table.Rows.FingerprintRow;
import io.wavesift.table.RunFolder;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
record Summation(Site site, Extraction extraction, List<Target> targets) implements Serializable {
    /** With more partial sums than this, the stripes are added all over the cluster before they meet in one task. */
    private static final int MOST_SUMS_PER_CAMERA = 3;

    private static final int SUM_BYTES_PER_PIXEL = 2 * Long.BYTES;

    /** A fingerprint to be made. */
    record Target(String camera, int width, int height, String stamp) implements Serializable {}

    record Reference(int target, Input input) implements Serializable {}

    /** Each task's references belong to one target. */
    void execute(Run run, List<List<Reference>> tasks) {
        JavaPairRDD<Long, Tuple3<long[], Long, byte[][]>> sums = run.distribute(tasks)
                .flatMapToPair(task -> partialSums(task.open()).iterator());
        if (tasks.size() > MOST_SUMS_PER_CAMERA * targets.size()) {
            sums = sums.reduceByKey(
                    (a, b) -> Stripe.unpacked(a).merged(Stripe.unpacked(b)).packed());
        }
        sums.partitionBy(new ByCamera(targets.size())).foreachPartition(partial -> {
            Map<Integer, Stripe> stripes = new HashMap<>();
            partial.forEachRemaining(
                    one -> stripes.merge(one._1().intValue(), Stripe.unpacked(one._2()), Stripe::merged));
            if (!stripes.isEmpty()) {
                finish(targets.get(TaskContext.getPartitionId()), stripes);
            }
        });
    }

    /** Keys are the camera's number in the high half and the stripe's in the low half. */
    private List<Tuple2<Long, Tuple3<long[], Long, byte[][]>>> partialSums(List<Reference> references)
            throws IOException {
        int number = references.get(0).target;
        Target target = targets.get(number);
        FingerprintSums sums = null;
        List<Outcome> summed = new ArrayList<>();
        try (Desk desk = new Desk(site)) {
            for (Reference reference : references) {
                Input input = reference.input;
                Attempt<Extraction.Extracted> attempt = Attempt.of(() -> extract(desk, input, target));
                Extraction.Extracted extracted = attempt.value();
                if (extracted == null) {
                    desk.fail(input, attempt);
                    continue;
                }
                sums = sums != null ? sums : new FingerprintSums(target.width, target.height);
                sums.add(extracted.residual(), extracted.luma(), extracted.toEightBits());
                extracted.recycle(desk.workspace());
                summed.add(new Outcome(input.path(), input.stamp(), site.generation(), extracted.rows()));
                site.finishedItems().add(1L);
            }
        }
        List<Stripe> stripes = sums == null ? List.of() : Stripe.of(sums, summed);
        return IntStream.range(0, stripes.size())
                .mapToObj(s ->
                        new Tuple2<>((long) number << 32 | s, stripes.get(s).packed()))
                .toList();
    }

    private Extraction.Extracted extract(Desk desk, Input input, Target target) throws IOException {
        Extraction.Extracted extracted = extraction.extract(desk, input, target.camera, false, SUM_BYTES_PER_PIXEL);
        if (extracted.luma().width() != target.width || extracted.luma().height() != target.height) {
            throw new BadInputException(Reason.MISMATCH, "the file changed while the run was going");
        }
        return extracted;
    }

    private void finish(Target target, Map<Integer, Stripe> stripes) throws IOException {
        if (!Stripe.areWhole(stripes.values(), target.height)) {
            throw new IOException("a reference of " + target.camera
                    + " could be read only part of the time; run it again with --resume");
        }
        int pictures =
                FingerprintSums.pictures(Objects.requireNonNull(stripes.get(0)).sums());
        byte[][] references = Objects.requireNonNull(stripes.get(0)).outcomes();
        ImageShape shape = ImageShape.still(target.width, target.height, 1, false, SampleType.FLOAT32);
        try (Desk desk = new Desk(site)) {
            desk.workspace().prepareFor(shape.whole());
            Image fingerprint = desk.workspace().image(shape, shape.whole());
            stripes.forEach(
                    (index, stripe) -> FingerprintSums.divideInto(stripe.sums(), index, fingerprint.channel(0)));
            stripes.clear();
            CleanUp.apply(fingerprint.channel(0), desk.workspace());
            String output = RunFolder.FINGERPRINTS + "/" + Cameras.fileName(target.camera);
            site.folder().write(output, out -> OutputFormat.NPY.write(fingerprint, Metadata.NONE, out));
            desk.workspace().recycle(fingerprint);
            String sha256 = Sha256.of(desk.storage(), site.out().child(output));
            desk.record(
                    Outcome.cameraKey(target.camera),
                    target.stamp,
                    List.of(new FingerprintRow(
                            target.camera, pictures, target.width, target.height, output, sha256, target.stamp)));
            for (byte[] line : references) {
                Outcome reference = Outcome.fromJson(line);
                desk.record(reference.key(), reference.stamp(), reference.rows());
            }
        }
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
