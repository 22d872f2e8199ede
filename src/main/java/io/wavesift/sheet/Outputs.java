package io.wavesift.sheet;

import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.job.Input;
import io.wavesift.job.Site;
import io.wavesift.storage.Content;
import io.wavesift.storage.Location;
import io.wavesift.storage.OutputException;
import io.wavesift.storage.Storage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names and writes an input's output file. */
public final class Outputs {
    private static final int LONGEST_NAME_BYTES = 255;

    /** How exFAT, SMB and others refuse a name. */
    private static final Pattern BAD_NAME = Pattern.compile("Invalid argument|name too long|Illegal byte|multibyte");

    private Outputs() {}

    /** The output's path in the run's folder. One that this input alone cannot have fails it, not the job. */
    public static String pathFor(Site site, String folder, Input input, String extension) throws BadInputException {
        String path = folder + "/" + input.path() + "." + extension;
        if (Stream.of(path.split("/", -1))
                .anyMatch(name -> name.getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME_BYTES)) {
            throw new BadInputException(
                    Reason.UNSUPPORTED, "its output's name, with ." + extension + ", would be too long");
        }
        if (site.out().root().startsWith("hdfs:") && path.contains(":")) {
            throw new BadInputException(Reason.UNSUPPORTED, "HDFS allows no colon in the name of its output");
        }
        return path;
    }

    public static void write(Site site, String path, Content content) throws IOException {
        try {
            site.folder().writeOnce(path, content);
        } catch (OutputException failure) {
            if (failure.getCause() instanceof FileSystemException refusal
                    && BAD_NAME.matcher(Objects.toString(refusal.getReason())).find()) {
                throw new BadInputException(
                        Reason.UNSUPPORTED, "the output's file system does not take its name: " + refusal.getReason());
            }
            // As when a.jpg and a folder called a.jpg.png are both inputs.
            Location file = site.out().child(path);
            for (Location place = file; place.depth() > site.out().depth() + 1; place = place.parent()) {
                boolean shouldBeFolder = !place.equals(file);
                if (isOfOtherKind(site.storage(), place, shouldBeFolder)) {
                    throw new BadInputException(
                            Reason.MISMATCH, "its output cannot be written, as " + place + " is in the way");
                }
            }
            throw failure;
        }
    }

    private static boolean isOfOtherKind(Storage storage, Location place, boolean shouldBeFolder) {
        try {
            return storage.status(place)
                    .filter(entry -> entry.isFolder() != shouldBeFolder)
                    .isPresent();
        } catch (IOException stillFailing) {
            return false;
        }
    }
}
