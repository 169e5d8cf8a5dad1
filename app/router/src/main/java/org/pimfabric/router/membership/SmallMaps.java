package org.pimfabric.router.membership;

import java.util.Map;
import java.util.TreeMap;
import org.pimfabric.packet.Address;

/**
 * Maps by address that cost little while they hold one entry or none, as those of most groups do. Start from {@code
 * Map.of()} and keep what each call returns. They iterate in the order of their addresses.
 */
final class SmallMaps {
    private SmallMaps() {}

    static <V> Map<Address, V> with(Map<Address, V> map, Address key, V value) {
        if (map.isEmpty() || (map.size() == 1 && map.containsKey(key))) {
            return Map.of(key, value);
        }
        Map<Address, V> grown = map instanceof TreeMap ? map : new TreeMap<>(map);
        grown.put(key, value);
        return grown;
    }

    static <V> Map<Address, V> without(Map<Address, V> map, Address key) {
        if (!map.containsKey(key)) {
            return map;
        }
        if (map.size() == 1) {
            return Map.of();
        }
        map.remove(key);
        return map;
    }
}
