package org.pimfabric.onos.cluster;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.Serializer;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.Versioned;
import org.pimfabric.southbound.SavedSettings;

/** What outlives a controller: a map in ONOS's Raft storage. Its methods block. */
public final class Store implements SavedSettings {
    /** The format's version is in the name, so that a release which changes it starts afresh. */
    private static final String NAME = "pimfabric-state-v1";

    private static final String RUN = "run";
    private static final String SAVED = "saved/";
    private static final String SAVES_SETTINGS = "saves-settings";

    /** All that the first release noted of the settings that it changed. */
    private static final String OWNS_FLOW_SETTING = "owns-flow-setting";

    private static final String TOPOLOGY = "topology";
    private static final String TREES = "trees/";

    /** Keys and values are text, which no change of a class can make unreadable. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // ONOS's interface is written so.
    private static final class Utf8 implements Serializer {
        @Override
        public <T> byte[] encode(T text) {
            return ((String) text).getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public <T> T decode(byte[] bytes) {
            return (T) new String(bytes, StandardCharsets.UTF_8);
        }

        @Override
        public <T> T copy(T text) {
            return text;
        }
    }

    private final StorageService storage;
    private @Nullable ConsistentMap<String, String> map;

    public Store(StorageService storage) {
        this.storage = storage;
    }

    private synchronized ConsistentMap<String, String> map() {
        if (map == null) {
            map = storage.<String, String>consistentMapBuilder()
                    .withName(NAME)
                    .withSerializer(new Utf8())
                    .build();
        }
        return map;
    }

    /** Returns a number that no run of the router has had, and so ends every earlier run's lease. */
    long beginRun() {
        return Long.parseLong(map().compute(
                        RUN, (key, last) -> Long.toString(last == null ? 0 : Long.parseLong(last) + 1))
                .value());
    }

    /** It asks by writing, because a Raft leader that is cut off may still answer a read. */
    boolean isLatest(long run) {
        return map().replace(RUN, Long.toString(run), Long.toString(run));
    }

    /**
     * Takes over what the first release has left, if it ran last. Call it before {@link #beginRun}.
     *
     * @param adopt is told whether that release had turned ONOS's flow setting on
     */
    public void migrateSettings(Consumer<Boolean> adopt) {
        if (!map().containsKey(SAVES_SETTINGS)) {
            if (map().containsKey(RUN)) {
                adopt.accept(map().containsKey(OWNS_FLOW_SETTING));
            }
            map().put(SAVES_SETTINGS, "true");
        }
    }

    @Override
    public @Nullable String saved(String name) {
        return Versioned.valueOrNull(map().get(SAVED + name));
    }

    @Override
    public void save(String name, @Nullable String value) {
        write(SAVED + name, value);
    }

    @Override
    public Set<String> savedNames() {
        return map().keySet().stream()
                .filter(key -> key.startsWith(SAVED))
                .map(key -> key.substring(SAVED.length()))
                .collect(Collectors.toSet());
    }

    Map<Integer, String> readTrees() {
        Map<Integer, String> shards = new HashMap<>();
        for (Map.Entry<String, Versioned<String>> entry : map().entrySet()) {
            if (entry.getKey().startsWith(TREES)) {
                shards.put(
                        Integer.valueOf(entry.getKey().substring(TREES.length())),
                        entry.getValue().value());
            }
        }
        return shards;
    }

    @Nullable
    String readTopology() {
        return Versioned.valueOrNull(map().get(TOPOLOGY));
    }

    void writeTopology(String json) {
        map().put(TOPOLOGY, json);
    }

    /** Null removes the shard. */
    void writeTrees(int shard, @Nullable String json) {
        write(TREES + shard, json);
    }

    private void write(String key, @Nullable String value) {
        if (value == null) {
            map().remove(key);
        } else {
            map().put(key, value);
        }
    }

    /**
     * The run's number stays, or a leader that has yet to hear of the deactivation would start another. So does each
     * setting that has not been put back.
     */
    public void clear() {
        for (String key : List.copyOf(map().keySet())) {
            if (!key.equals(RUN) && !key.equals(SAVES_SETTINGS) && !key.startsWith(SAVED)) {
                map().remove(key);
            }
        }
    }
}
