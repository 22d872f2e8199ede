package io.wavesift.codec.jpeg;

import io.wavesift.codec.common.Colouring;
import io.wavesift.codec.common.FileBytes;
import io.wavesift.codec.common.OpenPicture;
import io.wavesift.codec.common.Picture;
import io.wavesift.codec.common.StoredSamples;
import io.wavesift.codec.common.WholeSamples;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import java.io.IOException;

/** Opens JPEG files. */
public final class JpegReader {
    private JpegReader() {}

    public static Picture open(FileBytes file) throws IOException {
        JpegHeader header = JpegHeader.read(file);
        int components = header.components();
        ImageShape shape =
                ImageShape.still(header.width(), header.height(), Math.min(3, components), false, SampleType.UINT8);
        long scanBytes = file.length() - header.scanStart();
        StoredSamples samples = new WholeSamples(
                components,
                shape.pixels() * components + 2 * scanBytes,
                () -> JpegDecoder.decode(header, file.bytes(header.scanStart(), scanBytes), header.isYcbcr()));
        return new OpenPicture("jpeg", shape, header.metadata(), samples, colouring(header), file);
    }

    /** Four components follow Adobe's habit: CMYK is stored inverted, and YCCK inverts the first three once more. */
    private static Colouring colouring(JpegHeader header) {
        if (header.components() < 4) {
            return Colouring.AS_STORED;
        }
        Colouring toInks = header.isYcbcr()
                ? Colouring.fromYcbcr(0.299, 0.114).then(Colouring.inverted(3, 255))
                : Colouring.AS_STORED;
        return toInks.then(Colouring.fromInvertedInks(255));
    }
}
