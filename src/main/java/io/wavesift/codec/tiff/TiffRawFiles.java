package io.wavesift.codec.tiff;

import io.wavesift.codec.common.Signatures;
import io.wavesift.codec.common.TiffTag;
import io.wavesift.io.BadInputException;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Recognises camera raw files that pass for TIFF, where the first directory is usually a mere thumbnail. */
final class TiffRawFiles {
    private static final Set<Long> SENSOR_PHOTOMETRICS = Set.of(32803L, 34892L);
    private static final Set<Long> SENSOR_COMPRESSIONS =
            Set.of(262L, 32767L, 32769L, 32770L, 32772L, 34316L, 34713L, 65000L, 65535L);
    private static final int MOST_SUB_DIRECTORIES = 8;
    private static final Map<String, String> NAMES_BY_MAKE = Map.of(
            "NIKON",
            "Nikon NEF",
            "SONY",
            "Sony ARW",
            "PENTAX",
            "Pentax PEF",
            "RICOH",
            "Pentax PEF",
            "SAMSUNG",
            "Samsung SRW",
            "HASSELBLAD",
            "Hasselblad 3FR",
            "KODAK",
            "Kodak DCR",
            "PHASE",
            "Phase One IIQ");

    private TiffRawFiles() {}

    static void refuse(TiffDirectory first) throws IOException {
        if (first.has(TiffTag.DNG_VERSION)) {
            throw Signatures.cameraRaw("DNG");
        }
        String make = first.text(TiffTag.MAKE).strip().split(" ", 2)[0].toUpperCase(Locale.ROOT);
        boolean thumbnailFirst = (first.number(TiffTag.NEW_SUBFILE_TYPE, 0) & 1) == 1;
        if (holdsSensorData(first)
                || hasSensorSubDirectory(first)
                || (thumbnailFirst && first.nextOffset() == 0 && NAMES_BY_MAKE.containsKey(make))) {
            throw Signatures.cameraRaw(NAMES_BY_MAKE.getOrDefault(make, "TIFF-based"));
        }
    }

    private static boolean hasSensorSubDirectory(TiffDirectory first) throws IOException {
        try {
            for (int i = 0; i < Math.min(first.count(TiffTag.SUB_DIRECTORIES), MOST_SUB_DIRECTORIES); i++) {
                if (holdsSensorData(first.at(first.numberAt(TiffTag.SUB_DIRECTORIES, i)))) {
                    return true;
                }
            }
            return false;
        } catch (BadInputException stalePointer) {
            // Editors copy the pointers without what they point to.
            return false;
        }
    }

    private static boolean holdsSensorData(TiffDirectory directory) throws IOException {
        return SENSOR_PHOTOMETRICS.contains(directory.number(TiffTag.PHOTOMETRIC, 0))
                || (directory.has(TiffTag.CFA_PATTERN) && directory.number(TiffTag.SAMPLES_PER_PIXEL, 1) == 1)
                || SENSOR_COMPRESSIONS.contains(directory.number(TiffTag.COMPRESSION, 1));
    }
}
