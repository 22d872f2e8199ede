package io.wavesift.command;

import io.wavesift.codec.Pictures;
import io.wavesift.codec.common.Metadata;
import io.wavesift.codec.common.Picture;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.io.BadInputException;
import io.wavesift.storage.Entry;
import io.wavesift.storage.Retries;
import io.wavesift.storage.Storage;
import java.io.IOException;

/** A reference picture, whose faults name it: otherwise they would read as the input's. */
final class Twin implements Picture {
    private final Entry file;
    private final Picture picture;

    Twin(Entry file, Storage storage, boolean volume) throws IOException {
        this.file = file;
        picture = blamed(
                file,
                () -> volume
                        ? Pictures.openVolume(storage.open(file.location()))
                        : Pictures.open(storage.open(file.location())));
    }

    /** Runs work on a reference file. */
    static <T> T blamed(Entry file, Retries.Attempt<T> work) throws IOException {
        try {
            return work.run();
        } catch (BadInputException bad) {
            throw new BadInputException(bad.reason(), "its reference " + file.location() + ": " + bad.getMessage());
        }
    }

    @Override
    public void readInto(Image target) throws IOException {
        blamed(file, () -> {
            picture.readInto(target);
            return target;
        });
    }

    @Override
    public ImageShape shape() {
        return picture.shape();
    }

    @Override
    public String format() {
        return picture.format();
    }

    @Override
    public Metadata metadata() {
        return picture.metadata();
    }

    @Override
    public boolean readsRegions() {
        return picture.readsRegions();
    }

    @Override
    public long decodeBytes() {
        return picture.decodeBytes();
    }

    @Override
    public void close() throws IOException {
        picture.close();
    }
}
