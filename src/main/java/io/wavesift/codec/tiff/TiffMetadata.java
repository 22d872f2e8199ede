package io.wavesift.codec.tiff;

import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Metadata.TiffField;
import io.wavesift.codec.common.MetadataBuilder;
import io.wavesift.codec.common.TiffTag;
import io.wavesift.codec.common.TiffType;
import io.wavesift.io.BadInputException;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers what is kept of a TIFF's fields. */
final class TiffMetadata {
    private static final List<Integer> GEOGRAPHY = List.of(
            TiffTag.MODEL_PIXEL_SCALE,
            TiffTag.MODEL_TIE_POINTS,
            TiffTag.MODEL_TRANSFORMATION,
            TiffTag.GEO_KEYS,
            TiffTag.GEO_DOUBLES,
            TiffTag.GEO_TEXT,
            TiffTag.GDAL_METADATA,
            TiffTag.GDAL_NODATA,
            TiffTag.RPC_COEFFICIENTS);

    private TiffMetadata() {}

    static Metadata read(TiffDirectory directory, TiffColours colours) throws IOException {
        MetadataBuilder metadata = new MetadataBuilder();
        metadata.camera(directory.text(TiffTag.MAKE), directory.text(TiffTag.MODEL), serial(directory));
        metadata.orientation((long) directory.real(TiffTag.ORIENTATION, 0, 1));
        metadata.resolution(
                directory.real(TiffTag.X_RESOLUTION, 0, 0),
                directory.real(TiffTag.Y_RESOLUTION, 0, 0),
                (long) directory.real(TiffTag.RESOLUTION_UNIT, 0, 2) - 1);
        metadata.iccProfile(directory.bytes(TiffTag.ICC_PROFILE));
        metadata.premultiplied(colours.premultiplied());
        for (int tag : GEOGRAPHY) {
            TiffField field = directory.field(tag);
            if (field != null) {
                metadata.tiffField(field);
            }
        }
        // The number of bands does not tell RGB with near infrared from four plain bands.
        metadata.tiffField(new TiffField(TiffTag.PHOTOMETRIC, TiffType.SHORT, new long[] {colours.isRgb() ? 2 : 1}));
        return metadata.build();
    }

    private static @Nullable String serial(TiffDirectory directory) throws IOException {
        try {
            return directory.has(TiffTag.EXIF_DIRECTORY)
                    ? directory
                            .at(directory.numberAt(TiffTag.EXIF_DIRECTORY, 0))
                            .text(TiffTag.BODY_SERIAL_NUMBER)
                    : null;
        } catch (BadInputException stalePointer) {
            return null;
        }
    }
}
