package io.wavesift.command;

import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.job.Attempt;
import io.wavesift.job.Input;
import io.wavesift.job.Ledger;
import io.wavesift.job.ShortestNames;
import io.wavesift.storage.Location;
import io.wavesift.storage.Sha256;
import io.wavesift.storage.Storage;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts references into cameras, from their headers. */
final class Cameras {
    /** A reference's header. {@code exif} is null without a make or model. */
    record Header(
            Input input, int width, int height, @Nullable String exif) implements Serializable {}

    /** A camera and its references, which all have its sensor's size. */
    record Camera(String name, int width, int height, List<Input> references) {}

    /** A reference that belongs to no camera, and why. */
    record Refusal(Input input, Attempt<?> failure) {}

    final List<Camera> cameras = new ArrayList<>();
    final List<Refusal> refusals = new ArrayList<>();

    /** {@code earlier} gives the cameras that a resumed run has made, as {@link Ledger#camerasByPlace} does; their folders keep their names. */
    Cameras(List<Header> headers, FingerprintJob.Grouping grouping, Map<String, String> earlier) throws IOException {
        List<Header> byPath = headers.stream()
                .sorted(Comparator.comparing(header -> header.input.path()))
                .toList();
        Map<Location, String> folderNames = folderNames(byPath, earlier);
        Map<String, List<Header>> groups = new TreeMap<>();
        for (Header header : byPath) {
            String name = grouping == FingerprintJob.Grouping.EXIF ? header.exif : folderNames.get(folderOf(header));
            if (name == null) {
                refuse(
                        header,
                        Reason.UNSUPPORTED,
                        "it has no EXIF make and model to group it by; use --group-by folder");
            } else {
                groups.computeIfAbsent(name, unused -> new ArrayList<>()).add(header);
            }
        }
        groups.forEach(this::addCamera);
    }

    static Header header(Input input, Storage storage) throws IOException {
        try (Picture picture = Pictures.open(storage.open(input.file().location()))) {
            Metadata exif = picture.metadata();
            String name = Stream.of(exif.make(), exif.model(), exif.serial())
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(" "));
            return new Header(
                    input,
                    picture.shape().width(),
                    picture.shape().height(),
                    exif.make() == null && exif.model() == null ? null : name);
        }
    }

    /** A camera's name comes from a folder or from inside a file, so it may hold anything. */
    static String fileName(String camera) {
        String safe = camera.replaceAll("[^\\p{L}\\p{N} _.()+,-]|^\\.", "_");
        if (safe.equals(camera) && camera.length() <= 60) {
            return camera + ".npy";
        }
        String digest = Sha256.of(camera).substring(0, 8);
        return safe.codePoints().limit(50).mapToObj(Character::toString).collect(Collectors.joining()) + "-" + digest
                + ".npy";
    }

    /** The sensor's size is the commonest among the references; in a tie, a landscape one, then the largest. */
    private void addCamera(String name, List<Header> members) {
        Map<List<Integer>, Long> counts = members.stream()
                .collect(Collectors.groupingBy(header -> List.of(header.width, header.height), Collectors.counting()));
        Header typical = Collections.max(
                members,
                Comparator.<Header>comparingLong(
                                header -> counts.getOrDefault(List.of(header.width, header.height), 0L))
                        .thenComparing(header -> header.width >= header.height)
                        .thenComparingLong(header -> (long) header.width * header.height));
        List<Input> references = new ArrayList<>();
        for (Header header : members) {
            if (header.width == typical.width && header.height == typical.height) {
                references.add(header.input);
            } else {
                boolean turned = header.width == typical.height && header.height == typical.width;
                refuse(
                        header,
                        Reason.MISMATCH,
                        "it is " + header.width + "×" + header.height + ", but the other references of "
                                + name + " are " + typical.width + "×" + typical.height
                                + (turned ? "; it was turned a quarter, so turn it back losslessly" : ""));
            }
        }
        cameras.add(new Camera(name, typical.width, typical.height, references));
    }

    private void refuse(Header header, Reason reason, String message) {
        refusals.add(new Refusal(header.input, Attempt.failed(reason, message)));
    }

    /** A folder's own name, with as many of its parents' in front as tell it from the others. */
    private static Map<Location, String> folderNames(List<Header> headers, Map<String, String> earlier)
            throws IOException {
        Map<Location, String> names = new HashMap<>();
        for (Header header : headers) {
            String known = earlier.getOrDefault(folderOf(header).toString(), earlier.get(header.input.path()));
            if (known != null) {
                names.put(folderOf(header), known);
            }
        }
        Set<String> taken = new HashSet<>(earlier.values());
        ShortestNames.assign(
                        headers.stream()
                                .map(Cameras::folderOf)
                                .distinct()
                                .filter(folder -> !names.containsKey(folder))
                                .toList(),
                        (folder, extra) -> ShortestNames.tail(folder, 1 + extra),
                        (name, folder) -> taken.contains(name))
                .forEach((name, folder) -> names.put(folder, name));
        return names;
    }

    private static Location folderOf(Header header) {
        return header.input.file().location().parent();
    }
}
