package io.wavesift.command;

import io.wavesift.command.Summation.Reference;
import io.wavesift.command.Summation.Target;
import io.wavesift.job.Attempt;
import io.wavesift.job.Desk;
import io.wavesift.job.Input;
import io.wavesift.job.Job;
import io.wavesift.job.Ledger;
import io.wavesift.job.Run;
import io.wavesift.storage.Sha256;
import io.wavesift.table.Outcome;
import io.wavesift.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** {@code fingerprint}. It sorts the references into cameras, and has those that are new or changed summed. */
public record FingerprintJob(Extraction extraction, Grouping grouping) implements Job {
    /** A task's sums cost as much to ship as several pictures to read, so tasks are long; but a lost one is redone. */
    private static final int MOST_PICTURES_PER_TASK = 200;

    /** The choices of {@code --group-by}. */
    public enum Grouping {
        FOLDER,
        EXIF
    }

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
                if (ledger.has(Outcome.cameraKey(camera.name()), target.stamp())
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
            new Summation(run.site(), extraction, List.copyOf(targets)).execute(run, tasks);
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
}
