package org.pimfabric.packet;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A table of bounded size that several links fill. When it is full, the link that has most loses its oldest entry, so
 * that a flood from one cannot push out the entries of another.
 */
public final class FairMap<K, V> {
    private static final class Held<V> {
        final Object link;
        final V value;

        Held(Object link, V value) {
            this.link = link;
            this.value = value;
        }
    }

    private final int capacity;
    private final Map<K, Held<V>> entries = new LinkedHashMap<>();
    private final Map<Object, Set<K>> keysByLink = new LinkedHashMap<>();

    public FairMap(int capacity) {
        this.capacity = capacity;
    }

    public @Nullable V get(K key) {
        Held<V> held = entries.get(key);
        return held == null ? null : held.value;
    }

    /** Adds or replaces an entry, which is then the newest. Returns the value that had to make room, if one did. */
    public @Nullable V put(Object link, K key, V value) {
        remove(key);
        entries.put(key, new Held<>(link, value));
        keysByLink.computeIfAbsent(link, unused -> new LinkedHashSet<>()).add(key);
        if (entries.size() <= capacity) {
            return null;
        }
        Set<K> most = Collections.max(keysByLink.values(), Comparator.comparingInt(Set::size));
        return remove(most.iterator().next());
    }

    public @Nullable V remove(K key) {
        Held<V> held = entries.remove(key);
        if (held == null) {
            return null;
        }
        Set<K> keys = requireNonNull(keysByLink.get(held.link));
        keys.remove(key);
        if (keys.isEmpty()) {
            keysByLink.remove(held.link);
        }
        return held.value;
    }

    public void removeAllOf(Object link) {
        List.copyOf(keysByLink.getOrDefault(link, Set.of())).forEach(this::remove);
    }

    /** Returns null if the table is empty. */
    public @Nullable V oldest() {
        return entries.isEmpty() ? null : entries.values().iterator().next().value;
    }
}
