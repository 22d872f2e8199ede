package io.wavesift.job;

import io.wavesift.storage.Entry;
import io.wavesift.storage.Location;
import io.wavesift.storage.Sha256;
import io.wavesift.storage.Storage;
import io.wavesift.table.Rows.ImageRow;
import io.wavesift.table.Rows.Variant;
import io.wavesift.table.Table;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What earlier generations of a run have finished. It grows with the number of files, as the listing does. */
public final class Ledger {
    /**
     * A finished input or camera.
     *
     * @param intact whether its output files are still there
     */
    private record Done(
            String key,
            String stamp,
            String source,
            String sha256,
            List<Variant> variants,
            @Nullable String camera,
            boolean intact)
            implements Serializable {}

    private final Map<String, Done> byKey = new HashMap<>();
    private final Map<String, String> pathBySource = new HashMap<>();

    /** For a run that starts afresh. */
    Ledger() {}

    static Ledger read(Run run, int variants) throws IOException {
        Site site = run.site();
        Ledger ledger = new Ledger();
        Reconciled.<Parcel<List<Done>>>journal(
                        run, variants, (part, inputs) -> List.of(Parcel.of(doneAmong(inputs, site))))
                .collect()
                .forEach(parcel -> parcel.open().forEach(done -> {
                    ledger.byKey.put(done.key, done);
                    ledger.pathBySource.put(done.source, done.key);
                }));
        return ledger;
    }

    private static List<Done> doneAmong(List<Reconciled> inputs, Site site) throws IOException {
        List<Done> done = new ArrayList<>();
        for (Reconciled input : inputs) {
            boolean intact = true;
            for (String output : Reconciled.outputsOf(input.rows())) {
                intact &= site.storage()
                        .status(site.out().child(output))
                        .filter(file -> file.length() > 0)
                        .isPresent();
            }
            Optional<ImageRow> image = Table.IMAGES.select(input.rows()).findFirst();
            if (!input.rows().isEmpty()) {
                done.add(new Done(
                        input.key(),
                        input.stamp(),
                        image.map(row -> row.file().source()).orElse(""),
                        image.map(row -> row.file().sha256()).orElse(""),
                        Table.IMAGES.select(input.rows()).map(ImageRow::variant).toList(),
                        image.map(ImageRow::camera).orElse(null),
                        intact));
            }
        }
        return done;
    }

    /** Whether this input or camera was finished in this state, and its output is still there. */
    public boolean has(String key, String stamp) {
        Done done = byKey.get(key);
        return done != null && done.intact && done.stamp.equals(stamp);
    }

    public boolean has(Input input, Variant variant) {
        Done done = byKey.get(input.path());
        return done != null && has(input.path(), input.stamp()) && done.variants.contains(variant);
    }

    /** The paths of the inputs that went into each fingerprint. */
    public Map<String, List<String>> referencesByCamera() {
        Map<String, List<String>> references = new HashMap<>();
        byKey.forEach((path, done) -> {
            if (done.camera != null) {
                references
                        .computeIfAbsent(done.camera, unused -> new ArrayList<>())
                        .add(path);
            }
        });
        return references;
    }

    /** Each fingerprint's camera, under its references' relative paths and under the full paths of their folders. */
    public Map<String, String> camerasByPlace() {
        Map<String, String> cameras = new HashMap<>();
        byKey.forEach((path, done) -> {
            if (done.camera != null) {
                cameras.put(path, done.camera);
                cameras.put(done.source.substring(0, done.source.lastIndexOf('/')), done.camera);
            }
        });
        return cameras;
    }

    /** Inputs whose output has gone missing. */
    List<String> withoutOutput() {
        return byKey.values().stream()
                .filter(done -> !done.intact)
                .map(Done::key)
                .toList();
    }

    /** The path under which a file was finished, which it keeps. */
    Optional<String> pathOf(Location source) {
        return Optional.ofNullable(pathBySource.get(source.toString()));
    }

    /** Whether a path holds the result of another file, and not of this one in a place that it was moved or copied from. */
    boolean belongsToAnother(String path, Entry file, Storage storage) throws IOException {
        Done done = byKey.get(path);
        if (done == null) {
            return false;
        }
        Location earlier = storage.locate(done.source.startsWith("/") ? "file://" + done.source : done.source);
        boolean same = storage.status(earlier).isPresent()
                ? storage.real(earlier).equals(storage.real(file.location()))
                : (done.stamp + "/").startsWith(file.stamp() + "/");
        return !same && !hasContent(file, done, storage);
    }

    private static boolean hasContent(Entry file, Done done, Storage storage) {
        try {
            return done.stamp.startsWith(file.length() + ":")
                    && Sha256.of(storage, file.location()).equals(done.sha256);
        } catch (IOException unreadable) {
            return false;
        }
    }
}
