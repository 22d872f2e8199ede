package io.wavesift.command;

import io.wavesift.clip.ClipFormat;
import io.wavesift.clip.ClipInfo;
import io.wavesift.clip.Clips;
import io.wavesift.codec.OutputFormat;
import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.image.ImageShape;
import io.wavesift.image.PixelSource;
import io.wavesift.io.BadInputException;
import io.wavesift.io.BadInputException.Reason;
import io.wavesift.io.ByteSource;
import io.wavesift.job.Site;
import io.wavesift.sheet.Opener;
import io.wavesift.sheet.Scratch;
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
record Footage(
        Location file,
        String format,
        ImageShape shape,
        List<Opener> planes,
        @Nullable ClipInfo clip,
        Metadata metadata) implements Serializable {

    /** {@code scratch} is where a decoded copy may go, relative to the run's folder. */
    static Footage stage(Site site, Location file, String scratch) throws IOException {
        try (ByteSource bytes = site.storage().open(file)) {
            byte[] head = bytes.head();
            if (Pictures.looksLikePicture(head) && !Clips.looksLikeClip(head)) {
                return volume(site, file, scratch);
            }
            if (Clips.readsInPlace(bytes)) {
                return clip(file, Clips.open(bytes).info(), file, true);
            }
            List<ClipInfo> decoded = new ArrayList<>();
            site.folder().writeOnce(scratch, out -> decoded.add(Clips.decode(bytes, out)));
            return clip(file, decoded.get(0), site.out().child(scratch), false);
        }
    }

    private static Footage volume(Site site, Location file, String scratch) throws IOException {
        try (Picture picture = Pictures.openVolume(site.storage().open(file))) {
            if (!List.of("tiff", "npy").contains(picture.format())) {
                throw new BadInputException(Reason.UNSUPPORTED, "it is a still picture; use wavesift denoise");
            }
            Opener pixels = picture.readsRegions()
                    ? Opener.picture(file, true)
                    : Scratch.byRegion(site, scratch, picture, file);
            return new Footage(file, picture.format(), picture.shape(), List.of(pixels), null, picture.metadata());
        }
    }

    private static Footage clip(Location file, ClipInfo info, Location samples, boolean isY4m) {
        List<Opener> planes = IntStream.range(0, info.planes().size())
                .<Opener>mapToObj(plane -> storage -> {
                    ByteSource bytes = storage.open(samples);
                    try {
                        return new Opener.Opened(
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
        return new Footage(file, info.format(), shape, planes, info, Metadata.NONE);
    }

    /** All planes but a clip's alpha, which passes through. */
    int denoisedPlanes() {
        return clip != null && clip.hasAlphaPlane() ? planes.size() - 1 : planes.size();
    }

    /** The output's extension, or null for none. A clip that the format cannot hold is refused before any work. */
    @Nullable
    String extensionFor(VideoJob.Format chosen) throws BadInputException {
        if (chosen == VideoJob.Format.NONE) {
            return null;
        } else if (clip == null) {
            return volumeFormat().extension();
        }
        clipFormat(chosen).check(clip);
        return clipFormat(chosen).extension();
    }

    /** Writes the denoised planes with everything else that the original has. */
    void write(Storage storage, List<PixelSource> denoised, VideoJob.Format chosen, OutputStream out)
            throws IOException {
        if (clip == null) {
            volumeFormat().write(denoised.get(0), metadata, out);
            return;
        }
        try (ByteSource original = storage.open(file);
                Opener.Opened alpha =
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

    private ClipFormat clipFormat(VideoJob.Format chosen) {
        if (chosen == VideoJob.Format.AUTO) {
            return format.equals("y4m") ? ClipFormat.Y4M : ClipFormat.MKV;
        }
        return ClipFormat.valueOf(chosen.name());
    }
}
