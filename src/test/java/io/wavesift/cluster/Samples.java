package io.wavesift.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.zip.CRC32;
import javax.imageio.ImageIO;

/** Tiny generated inputs. */
final class Samples {
    private static final int WIDTH = 96;
    private static final int HEIGHT = 80;

    private Samples() {}

    /** A new folder of pictures, each in the format of its extension. Those in one subfolder share a sensor pattern. */
    static Path pictures(String... names) throws IOException {
        Path folder = Release.newFolder("pictures");
        for (String name : names) {
            Path file = folder.resolve(name);
            Files.createDirectories(file.getParent());
            Random sensor = new Random(name.substring(0, name.indexOf('/') + 1).hashCode());
            Random noise = new Random(name.hashCode());
            BufferedImage picture = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
            for (int i = 0; i < WIDTH * HEIGHT; i++) {
                double light = (100 + i % WIDTH / 2.0) * (1 + 0.04 * sensor.nextGaussian());
                for (int channel = 0; channel < 3; channel++) {
                    picture.getRaster()
                            .setSample(i % WIDTH, i / WIDTH, channel, light + 10 * channel + 4 * noise.nextGaussian());
                }
            }
            assertThat(ImageIO.write(picture, name.substring(name.lastIndexOf('.') + 1), file.toFile()))
                    .isTrue();
        }
        return folder;
    }

    /** A noisy MP4 of twelve frames. */
    static Path compressedClip() throws IOException {
        Path folder = Release.newFolder("clip");
        Random noise = new Random(1);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(folder.resolve("clip.y4m")))) {
            out.write("YUV4MPEG2 W48 H32 F25:1 Ip A1:1 C420jpeg\n".getBytes(StandardCharsets.US_ASCII));
            for (int frame = 0; frame < 12; frame++) {
                out.write("FRAME\n".getBytes(StandardCharsets.US_ASCII));
                for (int i = 0; i < 48 * 32 * 3 / 2; i++) {
                    out.write(80 + i % 48 + frame + noise.nextInt(30));
                }
            }
        }
        return Output.ofLocalRun("video", folder, "--sigma", 0, "--format", "mp4")
                .folder()
                .resolve("denoised/clip.y4m.mp4");
    }

    /** A PNG that claims 40,000 × 40,000 grey pixels, and is long enough to hold them deflated. */
    static byte[] vastPng() {
        ByteBuffer file = ByteBuffer.allocate(2_000_057).putLong(0x89504E470D0A1A0AL);
        putChunk(
                file,
                "IHDR",
                ByteBuffer.allocate(13)
                        .putInt(40_000)
                        .putInt(40_000)
                        .put((byte) 8)
                        .array());
        putChunk(file, "IDAT", new byte[2_000_000]);
        putChunk(file, "IEND", new byte[0]);
        return file.array();
    }

    private static void putChunk(ByteBuffer file, String type, byte[] data) {
        int start = file.putInt(data.length).position();
        file.put(type.getBytes(StandardCharsets.US_ASCII)).put(data);
        CRC32 checksum = new CRC32();
        checksum.update(file.array(), start, file.position() - start);
        file.putInt((int) checksum.getValue());
    }
}
