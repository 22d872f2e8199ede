package io.wavesift.pipeline.video;

import io.wavesift.clip.ClipFormat;
import io.wavesift.clip.ClipInfo;
import io.wavesift.clip.Clips;
import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.engine.RunContext;
import io.wavesift.engine.tiling.PixelOpener;
import io.wavesift.engine.tiling.Staging;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.io.ByteSource;
import io.wavesift.storage.Location;
import io.wavesift.storage.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A clip or a volume whose planes any task can read by block. Y4M, TIFF and .npy are read in place. Compressed video
 * is decoded once, in order, into the work folder: seeking in it would be neither exact nor cheap.
 *
 * @param shape the first plane's size, with all planes as channels
 * @param clip null for a volume
 */
record VideoSource(
        Location file,
        String format,
        ImageShape shape,
        List<PixelOpener> planes,
        @Nullable ClipInfo clip,
        Metadata metadata)
        implements Serializable {

    /** {@code name} is that of the scratch file, if it needs one. */
    static VideoSource stage(RunContext context, Location file, Staging staging, String name) throws IOException {
        try (ByteSource bytes = context.storage().open(file)) {
            byte[] head = bytes.head();
            if (Pictures.looksLikePicture(head) && !Clips.looksLikeClip(head)) {
                return volume(context.storage(), file, staging, name);
            }
            if (Clips.readsInPlace(bytes)) {
                return clip(file, Clips.open(bytes).info(), file, true);
            }
            String scratch = staging.scratchFile(name);
            List<ClipInfo> decoded = new ArrayList<>();
            context.folder().writeOnce(scratch, out -> decoded.add(Clips.decode(bytes, out)));
            return clip(file, decoded.get(0), context.out().child(scratch), false);
        }
    }

    private static VideoSource volume(Storage storage, Location file, Staging staging, String name) throws IOException {
        try (Picture picture = Pictures.openVolume(storage.open(file))) {
            if (!List.of("tiff", "npy").contains(picture.format())) {
                throw new BadInputException(Reason.UNSUPPORTED, "it is a still picture; use wavesift denoise");
            }
            PixelOpener pixels =
                    picture.readsRegions() ? PixelOpener.picture(file, true) : staging.stage(name, picture, file);
            return new VideoSource(file, picture.format(), picture.shape(), List.of(pixels), null, picture.metadata());
        }
    }

    private static VideoSource clip(Location file, ClipInfo info, Location samples, boolean isY4m) {
        List<PixelOpener> planes = IntStream.range(0, info.planes().size())
                .<PixelOpener>mapToObj(plane -> storage -> {
                    ByteSource bytes = storage.open(samples);
                    try {
                        return new PixelOpener.Opened(
                                (isY4m ? Clips.open(bytes) : Clips.openRaw(bytes, info)).plane(plane), bytes);
                    } catch (IOException e) {
                        bytes.close();
                        throw e;
                    }
                })
                .toList();
        ImageShape shape = new ImageShape(
                info.width(),
                info.height(),
                info.frames(),
                planes.size(),
                info.hasAlphaPlane(),
                info.planes().get(0).sampleType());
        return new VideoSource(file, info.format(), shape, planes, info, Metadata.NONE);
    }

    /** All planes but a clip's alpha, which passes through. */
    int denoisedPlanes() {
        return clip != null && clip.hasAlphaPlane() ? planes.size() - 1 : planes.size();
    }

    /** A clip that the format cannot hold is refused here, before any work. */
    String extensionFor(VideoPipeline.Format chosen) throws BadInputException {
        if (clip == null) {
            return volumeFormat().extension();
        }
        clipFormat(chosen).check(clip);
        return clipFormat(chosen).extension();
    }

    /** Writes the denoised planes with everything else that the original has. */
    void write(Storage storage, List<PixelSource> denoised, VideoPipeline.Format chosen, OutputStream out)
            throws IOException {
        if (clip == null) {
            volumeFormat().write(denoised.get(0), metadata, out);
            return;
        }
        try (ByteSource original = storage.open(file);
                PixelOpener.Opened alpha =
                        clip.hasAlphaPlane() ? planes.get(planes.size() - 1).open(storage) : null) {
            List<PixelSource> all = new ArrayList<>(denoised);
            if (alpha != null) {
                all.add(alpha.pixels());
            }
            clipFormat(chosen).write(all, clip, original, out);
        }
    }

    private OutputFormat volumeFormat() {
        return format.equals("npy") ? OutputFormat.NPY : OutputFormat.TIFF;
    }

    private ClipFormat clipFormat(VideoPipeline.Format chosen) {
        if (chosen == VideoPipeline.Format.AUTO) {
            return format.equals("y4m") ? ClipFormat.Y4M : ClipFormat.MKV;
        }
        return ClipFormat.valueOf(chosen.name());
    }
}
