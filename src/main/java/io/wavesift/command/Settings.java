package io.wavesift.command;

import io.wavesift.denoise.Labels;
import io.wavesift.denoise.MethodSettings;
import io.wavesift.noise.Sigma;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects a job's settings for run.json, spelled so that equal settings compare equal. */
final class Settings {
    private final Map<String, String> values = new LinkedHashMap<>();

    /** A null value is left out. */
    Settings put(String name, @Nullable Object value) {
        Object shown = value instanceof Sigma sigma && sigma.isGiven() ? Double.valueOf(sigma.value()) : value;
        if (shown != null) {
            values.put(
                    name.replace('-', '_'),
                    shown instanceof Double number
                            ? number(number)
                            : shown instanceof Enum<?> choice ? Labels.of(choice) : shown.toString());
        }
        return this;
    }

    /** For a size whose flag was not given, which is 0 and left out. */
    Settings putIfGiven(String name, int size) {
        return put(name, size == 0 ? null : size);
    }

    Settings method(MethodSettings method) {
        put("method", method.method());
        method.options().forEach(this::put);
        return this;
    }

    Map<String, String> toMap() {
        return Collections.unmodifiableMap(values);
    }

    static String number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
