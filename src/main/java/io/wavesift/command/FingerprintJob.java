package io.wavesift.command;

import io.wavesift.codec.BadInputException;
import io.wavesift.codec.BadInputException.Reason;
import io.wavesift.codec.Metadata;
import io.wavesift.codec.OutputFormat;
import io.wavesift.forensics.CleanUp;
import io.wavesift.forensics.FingerprintSums;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import io.wavesift.job.Attempt;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.job.Job;
import io.wavesift.job.Ledger;
import io.wavesift.job.Run;
import io.wavesift.job.Site;
import io.wavesift.storage.Sha256;
import io.wavesift.table.Outcome;
import io.wavesift.table.Rows.FingerprintRow;
import io.wavesift.table.RunFolder;
import io.wavesift.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import scala.Tuple2;

/**
 * {@code fingerprint}. Tasks sum runs of a camera's references, the sums are added stripe by stripe in a shuffle, and
 * one task for each camera divides, cleans and writes. No plane passes through the driver.
 */
public record FingerprintJob(Extraction extraction, Grouping grouping) implements Job, Serializable {
    /** A task's sums cost as much to ship as several pictures to read, so tasks are long; but a lost one is redone. */
    private static final int MOST_PICTURES_PER_TASK = 200;

    /** With more partial sums than this, the stripes are added all over the cluster before they meet in one task. */
    private static final int MOST_SUMS_PER_CAMERA = 3;

    private static final int SUM_BYTES_PER_PIXEL = 2 * Long.BYTES;

    /** The choices of {@code --group-by}. */
    public enum Grouping {
        FOLDER,
        EXIF
    }

    /** A fingerprint to be made. */
    private record Target(String camera, int width, int height, String stamp) implements Serializable {}

    private record Reference(int target, Input input) implements Serializable {}

    @Override
    public String command() {
        return "fingerprint";
    }

    @Override
    public Map<String, String> settings() {
        return extraction.settings().put("group-by", grouping).toMap();
    }

    @Override
    public List<Table<?>> ownTables() {
        return List.of(Table.FINGERPRINTS);
    }

    @Override
    public void execute(Run run, List<Input> inputs, Ledger ledger) throws IOException {
        Cameras sorted = new Cameras(readHeaders(run, inputs), grouping, ledger.camerasByPlace());
        Map<String, List<String>> earlier = ledger.referencesByCamera();
        List<Target> targets = new ArrayList<>();
        List<List<Reference>> tasks = new ArrayList<>();
        int perTask = Math.min(MOST_PICTURES_PER_TASK, inputs.size() / (2 * run.cores()) + 1);
        try (Desk desk = new Desk(run.site())) {
            for (Cameras.Refusal refusal : sorted.refusals) {
                desk.withdraw(refusal.input().path());
                desk.record(
                        refusal.input().path(),
                        refusal.input().stamp(),
                        refusal.failure().failure(refusal.input()));
            }
            Set<String> listed = inputs.stream().map(Input::path).collect(Collectors.toSet());
            Set<String> present =
                    sorted.cameras.stream().map(Cameras.Camera::name).collect(Collectors.toSet());
            for (Map.Entry<String, List<String>> old : earlier.entrySet()) {
                if (!present.contains(old.getKey()) && old.getValue().stream().anyMatch(listed::contains)) {
                    withdraw(desk, old.getKey(), old.getValue());
                }
            }
            for (Cameras.Camera camera : sorted.cameras) {
                Target target = targetFor(camera);
                if (ledger.has(Outcome.cameraKey(camera.name()), target.stamp)
                        && camera.references().stream().allMatch(input -> ledger.has(input.path(), input.stamp()))) {
                    continue;
                }
                // The camera is made anew, from the references that it has now.
                withdraw(desk, camera.name(), earlier.getOrDefault(camera.name(), List.of()));
                List<Reference> references = camera.references().stream()
                        .map(input -> new Reference(targets.size(), input))
                        .toList();
                for (int from = 0; from < references.size(); from += perTask) {
                    tasks.add(List.copyOf(references.subList(from, Math.min(from + perTask, references.size()))));
                }
                run.plannedItems().addAndGet(references.size());
                targets.add(target);
            }
        }
        if (!targets.isEmpty()) {
            sum(run, tasks, List.copyOf(targets));
        }
    }

    private static void withdraw(Desk desk, String camera, List<String> references) throws IOException {
        desk.withdraw(Outcome.cameraKey(camera));
        for (String path : references) {
            desk.withdraw(path);
        }
    }

    private static List<Cameras.Header> readHeaders(Run run, List<Input> inputs) {
        return run.each(run.batches(inputs, input -> 1 << 16), (desk, batch) -> {
            List<Cameras.Header> headers = new ArrayList<>();
            for (Input input : batch) {
                Attempt<Cameras.Header> attempt = Attempt.of(() -> Cameras.header(input, desk.storage()));
                Cameras.Header header = attempt.value();
                if (header == null) {
                    desk.record(input.path(), input.stamp(), attempt.failure(input));
                } else {
                    headers.add(header);
                }
            }
            return headers;
        });
    }

    private Target targetFor(Cameras.Camera camera) {
        String members = camera.references().stream()
                .map(input -> input.path() + "\0" + input.stamp())
                .collect(Collectors.joining("\0"));
        int crop = extraction.crop();
        return new Target(
                camera.name(),
                crop == 0 ? camera.width() : crop,
                crop == 0 ? camera.height() : crop,
                Sha256.of(members).substring(0, 32));
    }

    private void sum(Run run, List<List<Reference>> tasks, List<Target> targets) {
        Site site = run.site();
        JavaPairRDD<Long, long[]> sums = run.distribute(tasks)
                .flatMapToPair(task -> partialSums(site, task.open(), targets).iterator());
        if (tasks.size() > MOST_SUMS_PER_CAMERA * targets.size()) {
            sums = sums.reduceByKey(FingerprintSums::merge);
        }
        sums.partitionBy(new ByCamera(targets.size()))
                .foreachPartition(stripes -> finish(site, targets.get(TaskContext.getPartitionId()), stripes));
    }

    /** Keys are the camera's number in the high half and the stripe's in the low half. */
    private List<Tuple2<Long, long[]>> partialSums(Site site, List<Reference> references, List<Target> targets)
            throws IOException {
        int number = references.get(0).target;
        Target target = targets.get(number);
        FingerprintSums sums = null;
        try (Desk desk = new Desk(site)) {
            for (Reference reference : references) {
                Attempt<Extraction.Extracted> attempt = Attempt.of(() -> extract(desk, reference.input, target));
                Extraction.Extracted extracted = attempt.value();
                if (extracted == null) {
                    desk.fail(reference.input, attempt);
                    continue;
                }
                sums = sums != null ? sums : new FingerprintSums(target.width, target.height);
                sums.add(extracted.residual(), extracted.luma(), extracted.toEightBits());
                extracted.recycle(desk.workspace());
                desk.finish(reference.input, Attempt.succeeded(extracted.rows()));
            }
        }
        List<long[]> stripes = sums == null ? List.of() : sums.stripes();
        return IntStream.range(0, stripes.size())
                .mapToObj(s -> new Tuple2<>((long) number << 32 | s, stripes.get(s)))
                .toList();
    }

    private Extraction.Extracted extract(Desk desk, Input input, Target target) throws IOException {
        Extraction.Extracted extracted = extraction.extract(desk, input, target.camera, false, SUM_BYTES_PER_PIXEL);
        if (extracted.luma().width() != target.width || extracted.luma().height() != target.height) {
            throw new BadInputException(Reason.MISMATCH, "the file changed while the run was going");
        }
        return extracted;
    }

    private static void finish(Site site, Target target, Iterator<Tuple2<Long, long[]>> partial) throws IOException {
        Map<Integer, long[]> stripes = new HashMap<>();
        partial.forEachRemaining(stripe -> stripes.merge(stripe._1().intValue(), stripe._2(), FingerprintSums::merge));
        if (stripes.isEmpty()) {
            return;
        }
        int pictures = FingerprintSums.pictures(stripes.values().iterator().next());
        ImageShape shape = ImageShape.still(target.width, target.height, 1, false, SampleType.FLOAT32);
        try (Desk desk = new Desk(site)) {
            desk.workspace().prepareFor(shape.whole());
            Image fingerprint = desk.workspace().image(shape, shape.whole());
            stripes.forEach((index, sums) -> FingerprintSums.divideInto(sums, index, fingerprint.channel(0)));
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
