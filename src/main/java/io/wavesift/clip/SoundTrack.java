package io.wavesift.clip;

import java.io.IOException;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;

/** One audio stream on its way from the original to the output. */
interface SoundTrack extends AutoCloseable {
    /** The stream in the output. */
    AVStream target();

    /** Takes the original's next packet. */
    void accept(AVPacket packet) throws IOException;

    /** Writes whatever is held back. */
    default void finish() throws IOException {}

    @Override
    default void close() {}
}
