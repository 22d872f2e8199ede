package io.wavesift.codec;

import static io.wavesift.codec.Refusals.corrupt;
import static io.wavesift.codec.Refusals.unsupported;

import java.awt.image.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;

/** Decodes a JPEG's scans with the JDK's libjpeg, and turns the damage that it only warns of into a refusal. */
final class JpegDecoder {
    /** Each scan costs a pass over the picture however short it is, and encoders write about ten. */
    private static final int MAX_SCANS = 500;

    private static final Pattern LOST_DATA =
            Pattern.compile("(?i)premature end|bad \\w+ code|instead of RST|truncated");

    private JpegDecoder() {}

    /**
     * Gives interleaved bytes: RGB if {@code fromYcbcr} is set and there are three components, else the components as
     * they are stored.
     */
    static Raster decode(JpegHeader header, byte[] scans, boolean fromYcbcr) throws BadInputException {
        int end = endOfScans(scans);
        if (end < 0 && (header.isProgressive() || header.isArithmetic())) {
            throw corrupt("the JPEG data is truncated: it has no end marker");
        }
        boolean toRgb = fromYcbcr && header.components() == 3;
        byte[] stream = plainStream(header, scans, end < 0 ? scans.length : end, toRgb);
        List<String> warnings = new ArrayList<>();
        Raster raster = Refusals.blamingData("JPEG", () -> run(header, stream, toRgb, warnings));
        for (String warning : warnings) {
            // libjpeg reports only its first warning, so without an end marker a harmless one may hide the loss.
            if (end < 0 || LOST_DATA.matcher(warning).find()) {
                throw corrupt("the JPEG data is damaged or truncated (" + warning + ")");
            }
        }
        return raster;
    }

    private static Raster run(JpegHeader header, byte[] stream, boolean toRgb, List<String> warnings)
            throws IOException {
        ImageReader reader = ImageIoCodecs.reader("jpeg");
        try {
            reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
            reader.setInput(new ByteArrayImageInput(stream), true, true);
            if (!toRgb) {
                return reader.readRaster(0, null);
            }
            ImageReadParam param = reader.getDefaultReadParam();
            param.setDestination(ImageIoCodecs.interleavedBytes(header.width(), header.height(), 3));
            return reader.read(0, param).getRaster();
        } catch (IOException failure) {
            if (header.isArithmetic()) {
                throw unsupported(
                        "this Java runtime cannot decode the file's arithmetic coding; rewrite it with jpegtran");
            }
            throw failure;
        } finally {
            reader.dispose();
        }
    }

    /** The file without metadata or trailer. A JFIF segment, where wanted, stops the JDK guessing the colour space. */
    private static byte[] plainStream(JpegHeader header, byte[] scans, int scanBytes, boolean toRgb) {
        byte[] jfif = toRgb
                ? JpegHeader.segment(JpegHeader.JFIF, Signatures.bytesOf("JFIF\0\1\1\0\0\1\0\1\0\0"))
                : new byte[0];
        byte[] tables = header.codingSegments();
        return ByteBuffer.allocate(4 + jfif.length + tables.length + scanBytes)
                .put((byte) 0xFF)
                .put((byte) JpegHeader.START_OF_IMAGE)
                .put(jfif)
                .put(tables)
                .put(scans, 0, scanBytes)
                .put((byte) 0xFF)
                .put((byte) JpegHeader.END_OF_IMAGE)
                .array();
    }

    /** Where the end marker is, or -1. */
    private static int endOfScans(byte[] scans) throws BadInputException {
        int count = 0;
        for (int at = nextMarker(scans, 0); at < scans.length - 1; at = nextMarker(scans, at + 1)) {
            int marker = scans[at + 1] & 0xFF;
            if (marker == JpegHeader.END_OF_IMAGE) {
                return at;
            }
            if (marker == JpegHeader.START_OF_SCAN && ++count > MAX_SCANS) {
                throw corrupt("the JPEG has more than " + MAX_SCANS + " scans");
            }
            if (JpegHeader.startsSegment(marker) && at + 3 < scans.length) {
                at += Math.min(scans.length - at, 1 + ByteBuffer.wrap(scans).getChar(at + 2));
            }
        }
        return -1;
    }

    private static int nextMarker(byte[] scans, int from) {
        int at = from;
        while (at < scans.length && scans[at] != (byte) 0xFF) {
            at++;
        }
        return at;
    }
}
