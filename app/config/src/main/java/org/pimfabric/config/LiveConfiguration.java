package org.pimfabric.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.auto.value.AutoValue;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.StaticJoin;

/** The configuration of a running router: the last good one, the operator's joins, and the fate of the last change. */
public final class LiveConfiguration {
    private static final int JOINS_FORMAT = 1;

    private volatile State state =
            new AutoValue_LiveConfiguration_State(Configuration.EMPTY, List.of(), null, null, List.of());

    /** One consistent moment. */
    @AutoValue
    public abstract static class State {
        State() {}

        /** The last good configuration, without the operator's joins. */
        public abstract Configuration configured();

        public abstract List<Join> joins();

        /** When the last good configuration came; null if none has. */
        public abstract @Nullable Instant appliedAt();

        /** Null unless the latest change was refused. */
        public abstract @Nullable Instant refusedAt();

        public abstract List<Problem> errors();
    }

    public State state() {
        return state;
    }

    /** Takes in ONOS's network configuration as it now stands. Returns why it is refused, or nothing. */
    public synchronized List<Problem> offer(JsonNode netcfg) {
        State before = state;
        // Joins are taken even while the rest is refused: they then apply to the last good configuration.
        List<Join> joins = before.joins();
        try {
            joins = readJoins(netcfg);
            Configuration next = Configuration.parse(netcfg, before.configured());
            boolean configured = !next.router().interfaces().isEmpty()
                    || netcfg.path("apps").path(Configuration.APP).has("pim");
            boolean same = next.equals(before.configured()) && before.appliedAt() != null;
            Instant appliedAt = same ? before.appliedAt() : Instant.now();
            state = new AutoValue_LiveConfiguration_State(next, joins, configured ? appliedAt : null, null, List.of());
        } catch (InvalidConfigurationException e) {
            Instant refusedAt = e.errors().equals(before.errors()) ? before.refusedAt() : Instant.now();
            state = new AutoValue_LiveConfiguration_State(
                    before.configured(), joins, before.appliedAt(), refusedAt, e.errors());
        }
        notifyAll();
        return state.errors();
    }

    /** Waits until an offer has brought exactly these joins. */
    public synchronized void awaitJoins(List<Join> joins, long millis) throws InterruptedException, TimeoutException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (!state.joins().equals(joins)) {
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                throw new TimeoutException();
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    /** Returns what to run: the last good configuration, with the operator's joins in it. */
    public Configuration current() {
        State now = state;
        Configuration configured = now.configured();
        List<InterfaceConfig> interfaces = configured.router().interfaces().stream()
                .map(each -> withJoins(each, now))
                .collect(Collectors.toUnmodifiableList());
        return configured.toBuilder()
                .router(configured.router().toBuilder().interfaces(interfaces).build())
                .build();
    }

    /** Returns the value of "apps"/"org.pimfabric"/"joins" that holds these joins. */
    public static JsonNode joinsAsJson(List<Join> joins) {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("version", JOINS_FORMAT);
        ArrayNode list = json.putArray("joins");
        for (Join join : joins) {
            ObjectNode entry = list.addObject().put("interface", join.interfaceName());
            Address source = join.stream().source();
            if (source != null) {
                entry.put("source", source.toString());
            }
            entry.put("group", join.stream().group().toString());
        }
        return json;
    }

    private static List<Join> readJoins(JsonNode netcfg) throws InvalidConfigurationException {
        JsonNode stored = netcfg.path("apps").path(Configuration.APP).path("joins");
        if (stored.isMissingNode()) {
            return List.of();
        }
        ObjectNode alone = JsonNodeFactory.instance.objectNode();
        alone.putObject("apps").putObject(Configuration.APP).set("joins", stored);
        Node root = Node.root(Configuration.clean(alone));
        List<Join> joins = root.get("apps")
                .get(Configuration.APP)
                .get("joins")
                .get("joins")
                .list(join -> Join.of(join.get("interface").text(), InterfaceSettings.staticJoin(join)));
        root.requireNoErrors();
        return joins;
    }

    private static InterfaceConfig withJoins(InterfaceConfig config, State state) {
        Set<StaticJoin> all = new LinkedHashSet<>(config.staticJoins());
        for (Join join : state.joins()) {
            if (state.configured()
                    .interfaceNames()
                    .getOrDefault(join.interfaceName(), List.of())
                    .contains(config.name())) {
                all.add(join.stream());
            }
        }
        return config.toBuilder().staticJoins(List.copyOf(all)).build();
    }
}
