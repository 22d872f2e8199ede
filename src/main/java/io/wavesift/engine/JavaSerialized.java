package io.wavesift.engine;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;

/**
 * A value on its way through Spark. Kryo 4 can build neither records nor immutable lists, and a job may run on a
 * session with any serializer, so structured values travel as their Java serialization. Bulk data travels as plain
 * arrays.
 */
public final class JavaSerialized<T> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] bytes;

    private JavaSerialized(byte[] bytes) {
        this.bytes = bytes;
    }

    public static <T> JavaSerialized<T> of(T value) {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new JavaSerialized<>(buffer.toByteArray());
    }

    @SuppressWarnings("unchecked")
    public T get() {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (T) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("the driver and the executors run different versions of Wavesift", e);
        }
    }
}
