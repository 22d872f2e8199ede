package io.wavesift.storage;

import java.io.Serializable;

/** A file or folder, with links followed. {@code modified} counts microseconds. */
public record Entry(Location location, Kind kind, long length, long modified) implements Serializable {
    /** What an entry is. */
    public enum Kind {
        FILE,
        FOLDER,
        /** A link that leads nowhere, or an entry that cannot be examined. */
        BROKEN,
        /** A folder that cannot be listed, standing in for whatever it holds. */
        LOCKED,
        /** A pipe, socket or device. */
        SPECIAL
    }

    public boolean isFolder() {
        return kind == Kind.FOLDER;
    }

    /** Changes when the file does. */
    public String stamp() {
        return length + ":" + modified;
    }
}
