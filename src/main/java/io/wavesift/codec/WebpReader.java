package io.wavesift.codec;

import static io.wavesift.codec.Refusals.corrupt;

import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import io.wavesift.image.ImageShape;
import io.wavesift.image.SampleType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens still WebP files. TwelveMonkeys decodes them from a copy without the profile, which it would apply. */
final class WebpReader {
    private static final int RIFF_HEADER = 12;
    private static final int CHUNK_HEADER = 8;
    private static final int ALPHA_FLAG = 0x10;

    /** Measured: the decoder holds an object for each block of a lossy picture, with its coefficients. */
    private static final int LOSSY_BYTES_PER_PIXEL = 48;

    private static final int LOSSLESS_BYTES_PER_PIXEL = 12;

    private record Chunk(String name, long content, long length) {
        long end() {
            return content + length + length % 2;
        }
    }

    private WebpReader() {}

    static Picture open(FileBytes file) throws IOException {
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
        Chunk alpha = lossless ? null : chunks.get("ALPH");
        ImageShape shape = lossless ? losslessShape(file, picture) : lossyShape(file, picture, alpha != null);
        Refusals.checkWhole("WebP", shape.width(), shape.height());
        metadata.iccProfile(block(file, chunks.get("ICCP")));
        if (chunks.containsKey("EXIF")) {
            Exif.read(block(file, chunks.get("EXIF")), metadata);
        }
        long heap = shape.pixels() * (lossless ? LOSSLESS_BYTES_PER_PIXEL : LOSSY_BYTES_PER_PIXEL) + 2 * file.length();
        StoredSamples samples = new WholeSamples(shape.channels(), heap, () -> {
            byte[] plain = plainFile(file, shape, alpha == null ? List.of(picture) : List.of(alpha, picture));
            return Refusals.blamingData(
                    "WebP", () -> ImageIoCodecs.decode(new WebPImageReaderSpi().createReaderInstance(), plain));
        });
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

    private static byte[] plainFile(FileBytes file, ImageShape shape, List<Chunk> kept) throws IOException {
        ByteArrayOutputStream plain = new ByteArrayOutputStream();
        ByteBuffer start = ByteBuffer.allocate(30).order(ByteOrder.LITTLE_ENDIAN);
        long length = start.capacity()
                + kept.stream()
                        .mapToLong(chunk -> chunk.end() - chunk.content() + CHUNK_HEADER)
                        .sum();
        start.put(Signatures.bytesOf("RIFF"))
                .putInt((int) length - CHUNK_HEADER)
                .put(Signatures.bytesOf("WEBPVP8X"))
                .putInt(10);
        start.putInt(shape.hasAlpha() ? ALPHA_FLAG : 0);
        start.putShort((short) (shape.width() - 1)).put((byte) 0).putShort((short) (shape.height() - 1));
        plain.writeBytes(start.array());
        for (Chunk chunk : kept) {
            plain.writeBytes(file.bytes(chunk.content() - CHUNK_HEADER, CHUNK_HEADER + chunk.length()));
            plain.writeBytes(new byte[(int) (chunk.length() % 2)]);
        }
        return plain.toByteArray();
    }
}
