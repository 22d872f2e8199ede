package io.wavesift.forensics;

/** What a match tries besides laying the picture on the sensor as it is stored. */
public enum Search {
    NONE,
    /** The four quarter turns. */
    ROTATION,
    /** The quarter turns, each at every offset within the sensor. */
    CROP
}
