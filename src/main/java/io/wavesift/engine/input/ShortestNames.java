package io.wavesift.engine.input;

import io.wavesift.storage.Location;
import io.wavesift.storage.Sha256;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/** Names things so that no two share a name, lengthening only the names that clash. */
public final class ShortestNames {
    /** An item's name with {@code extra} more parent folders in front. Some number of them must make it unique. */
    public interface Candidates<T> {
        String name(T item, int extra);
    }

    private ShortestNames() {}

    /** {@code taken} says whether something else has the name that an item would get. */
    public static <T> Map<String, T> assign(List<T> items, Candidates<T> candidates, BiPredicate<String, T> taken) {
        Map<String, T> named = new HashMap<>();
        List<T> open = items;
        for (int extra = 0; !open.isEmpty(); extra++) {
            Map<String, List<T>> claims = new HashMap<>();
            for (T item : open) {
                claims.computeIfAbsent(candidates.name(item, extra), unused -> new ArrayList<>())
                        .add(item);
            }
            open = new ArrayList<>();
            for (Map.Entry<String, List<T>> claim : claims.entrySet()) {
                T first = claim.getValue().get(0);
                if (claim.getValue().size() == 1
                        && !named.containsKey(claim.getKey())
                        && !taken.test(claim.getKey(), first)) {
                    named.put(claim.getKey(), first);
                } else {
                    open.addAll(claim.getValue());
                }
            }
        }
        return named;
    }

    /** A location's last names; beyond its whole path, which may be on two file systems, a digest goes in front. */
    public static String tail(Location location, int names) {
        return names <= location.depth()
                ? location.tail(names)
                : Sha256.of(location.uri() + names).substring(0, 8) + "/" + location.tail(names);
    }
}
