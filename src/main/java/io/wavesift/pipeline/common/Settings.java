package io.wavesift.pipeline.common;

import io.wavesift.denoise.Labels;
import io.wavesift.denoise.MethodSettings;
import io.wavesift.noise.Sigma;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects a job's settings for run.json, spelled so that equal settings compare equal. */
public final class Settings {
    private final Map<String, String> values = new LinkedHashMap<>();

    /** A null value is left out. */
    public Settings put(String name, @Nullable Object value) {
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

    public Settings method(MethodSettings method) {
        put("method", method.method());
        method.options().forEach(this::put);
        return this;
    }

    public Map<String, String> toMap() {
        return Collections.unmodifiableMap(values);
    }

    public static String number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
