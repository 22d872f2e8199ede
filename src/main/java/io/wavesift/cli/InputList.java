package io.wavesift.cli;

import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import io.wavesift.storage.TextLines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The file that {@code --list} names: one input on each line. */
final class InputList {
    private InputList() {}

    /** A relative line is taken from the working folder, or from the list's own if it exists only there. */
    static List<String> read(String list, Storage storage) throws IOException {
        Location file = storage.locate(list);
        if (!storage.isFile(file)) {
            throw new IllegalArgumentException("--list: no such file: " + list);
        }
        String beside = list.substring(0, list.lastIndexOf('/') + 1);
        List<String> paths = new ArrayList<>();
        for (String line : TextLines.of(storage.read(file), list)) {
            String path = TextLines.unquoted(line);
            boolean isRelative = !path.startsWith("/") && !path.contains(":/");
            if (!path.isEmpty()) {
                boolean onlyBeside = isRelative
                        && storage.status(storage.locate(path)).isEmpty()
                        && storage.status(storage.locate(beside + path)).isPresent();
                paths.add(onlyBeside ? beside + path : path);
            }
        }
        return paths;
    }
}
