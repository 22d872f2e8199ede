package io.wavesift.testing;

import io.wavesift.image.Box;
import io.wavesift.image.Cropped;
import io.wavesift.image.Grid;
import io.wavesift.image.Image;
import io.wavesift.image.ImageShape;
import io.wavesift.image.Workspace;
import java.io.IOException;

/** A simulated camera: every body has a gain pattern of its own, and all share their model's periodic artefacts. */
public final class Sensor {
    private final ImageShape shape;
    private final Grid pattern;

    public Sensor(int width, int height, long body) {
        shape = Scenery.grey(width, height);
        pattern = Scenery.noise(shape.whole(), 1000 + body);
    }

    public Image flatField(long shot) {
        return expose(Scenery.mapped(Image.zeros(shape, shape.whole()), zero -> 170), shot);
    }

    public Image photograph(long shot) {
        return expose(Scenery.scene(shape, shot), shot);
    }

    private Image expose(Image light, long shot) {
        Grid noise = Scenery.noise(shape.whole(), shot * 31 + Float.floatToIntBits(pattern.row(0)[0]));
        Grid model = Scenery.noise(Box.whole(shape.width(), 9, 1), 7);
        for (int y = 0; y < shape.height(); y++) {
            float[] row = light.channel(0).row(y);
            for (int x = 0; x < row.length; x++) {
                float shared = model.row(8)[x] + model.row(y % 8)[x % 8];
                row[x] = Math.round(row[x] * (1 + 0.008f * pattern.row(y)[x]) + 0.7f * shared + 2 * noise.row(y)[x]);
            }
        }
        return light;
    }

    /** A quarter turn against the clock. */
    public static Image turned(Image image) {
        ImageShape shape = ImageShape.still(
                image.shape().height(),
                image.shape().width(),
                image.shape().channels(),
                false,
                image.shape().sampleType());
        Image turned = Image.zeros(shape, shape.whole());
        for (int c = 0; c < shape.channels(); c++) {
            for (int y = 0; y < shape.height(); y++) {
                for (int x = 0; x < shape.width(); x++) {
                    turned.channel(c).row(y)[x] = image.channel(c).row(x)[shape.height() - 1 - y];
                }
            }
        }
        return turned;
    }

    public static Image cropped(Image image, int x, int y, int width, int height) throws IOException {
        Cropped part = new Cropped(image, image.shape().region(x, y, width, height));
        return part.read(part.shape().whole(), new Workspace());
    }
}
