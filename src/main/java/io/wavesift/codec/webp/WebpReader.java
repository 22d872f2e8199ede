package io.wavesift.codec.webp;

import static io.wavesift.codec.common.Refusals.corrupt;
import static io.wavesift.codec.common.Refusals.unsupported;

import com.luciad.imageio.webp.WebPImageReaderSpi;
import io.wavesift.codec.common.Colouring;
import io.wavesift.codec.common.Exif;
import io.wavesift.codec.common.FileBytes;
import io.wavesift.codec.common.ImageIoCodecs;
import io.wavesift.codec.common.MetadataBuilder;
import io.wavesift.codec.common.OpenPicture;
import io.wavesift.codec.common.Picture;
import io.wavesift.codec.common.Refusals;
import io.wavesift.codec.common.StoredSamples;
import io.wavesift.codec.common.WholeSamples;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import io.wavesift.io.BadInputException;
import java.awt.image.Raster;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens still WebP files, which libwebp decodes. */
public final class WebpReader {
    private static final int RIFF_HEADER = 12;
    private static final int CHUNK_HEADER = 8;

    private record Chunk(String name, long content, long length) {
        long end() {
            return content + length + length % 2;
        }
    }

    private WebpReader() {}

    public static Picture open(FileBytes file) throws IOException {
        MetadataBuilder metadata = new MetadataBuilder();
        Map<String, Chunk> chunks = chunks(file);
        if (chunks.containsKey("ANMF")) {
            throw Refusals.animated("WebP");
        }
        Chunk picture = chunks.getOrDefault("VP8L", chunks.get("VP8 "));
        if (picture == null) {
            throw corrupt("the WebP has no picture data");
        }
        boolean lossless = picture.name().equals("VP8L");
        ImageShape shape =
                lossless ? losslessShape(file, picture) : lossyShape(file, picture, chunks.containsKey("ALPH"));
        Refusals.checkWhole("WebP", shape.width(), shape.height());
        metadata.iccProfile(block(file, chunks.get("ICCP")));
        if (chunks.containsKey("EXIF")) {
            Exif.read(block(file, chunks.get("EXIF")), metadata);
        }
        long heap = shape.pixels() * Integer.BYTES + 2 * file.length();
        StoredSamples samples = new WholeSamples(shape.channels(), heap, () -> decode(file.bytes(0, file.length())));
        return new OpenPicture("webp", shape, metadata.build(), samples, Colouring.AS_STORED, file);
    }

    /** The first chunk of each kind that matters. */
    private static Map<String, Chunk> chunks(FileBytes file) throws IOException {
        long end = CHUNK_HEADER + file.littleEndian(4, 4);
        Map<String, Chunk> chunks = new HashMap<>();
        for (long at = RIFF_HEADER; at + CHUNK_HEADER <= end; ) {
            Chunk chunk = new Chunk(file.text(at, 4), at + CHUNK_HEADER, file.littleEndian(at + 4, 4));
            file.require(chunk.content(), chunk.length());
            if (Set.of("VP8 ", "VP8L", "ALPH", "ICCP", "EXIF", "ANMF").contains(chunk.name())) {
                chunks.putIfAbsent(chunk.name(), chunk);
            }
            at = chunk.end();
        }
        return chunks;
    }

    private static byte[] block(FileBytes file, @Nullable Chunk chunk) throws IOException {
        return chunk == null || chunk.length() > MetadataBuilder.MAX_BLOCK_BYTES
                ? new byte[0]
                : file.bytes(chunk.content(), chunk.length());
    }

    private static ImageShape losslessShape(FileBytes file, Chunk picture) throws IOException {
        int fields = (int) file.littleEndian(picture.content() + 1, 4);
        boolean hasAlpha = (fields >> 28 & 1) == 1;
        return ImageShape.still(
                1 + (fields & 0x3FFF), 1 + (fields >> 14 & 0x3FFF), hasAlpha ? 4 : 3, hasAlpha, SampleType.UINT8);
    }

    private static ImageShape lossyShape(FileBytes file, Chunk picture, boolean hasAlpha) throws IOException {
        if (!file.text(picture.content() + 3, 3).equals("\u009d\u0001*")) {
            throw corrupt("the WebP's frame header is damaged");
        }
        int sides = (int) file.littleEndian(picture.content() + 6, 4);
        return ImageShape.still(sides & 0x3FFF, sides >> 16 & 0x3FFF, hasAlpha ? 4 : 3, hasAlpha, SampleType.UINT8);
    }

    private static Raster decode(byte[] file) throws BadInputException {
        try {
            return Refusals.blamingData(
                    "WebP", () -> ImageIoCodecs.decode(new WebPImageReaderSpi().createReaderInstance(), file));
        } catch (LinkageError missing) {
            throw unsupported(
                    "libwebp cannot be loaded on this machine; convert the file to PNG, or set java.io.tmpdir to a folder that allows programs to run");
        }
    }
}
