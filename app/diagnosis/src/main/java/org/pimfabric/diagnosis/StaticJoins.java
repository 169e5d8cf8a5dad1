package org.pimfabric.diagnosis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.UnavailableException;
import org.pimfabric.config.Configuration;
import org.pimfabric.config.Join;
import org.pimfabric.config.LiveConfiguration;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.StaticJoin;

/** Static joins. The operator's go through the network configuration, so that they survive a restart. */
final class StaticJoins {
    private final Backend backend;
    private final LiveConfiguration live;

    StaticJoins(Backend backend, LiveConfiguration live) {
        this.backend = backend;
        this.live = live;
    }

    Stream<ObjectNode> rows(Filter filter) {
        LiveConfiguration.State state = live.state();
        List<ObjectNode> rows = new ArrayList<>();
        for (InterfaceConfig each : state.configured().router().interfaces()) {
            each.staticJoins().stream()
                    .filter(stream -> filter.on(each.name()) && matches(stream, filter))
                    .forEach(stream -> rows.add(row(Join.of(each.name(), stream), "configuration", true)));
        }
        for (Join join : state.joins()) {
            List<String> names = state.configured().interfaceNames().getOrDefault(join.interfaceName(), List.of());
            if (filter.touches(join.interfaceName(), names.stream()) && matches(join.stream(), filter)) {
                rows.add(row(join, "operator", !names.isEmpty()));
            }
        }
        return rows.stream();
    }

    synchronized ObjectNode add(Query query) {
        LiveConfiguration.State state = live.state();
        List<String> names = Query.required(Query.INTERFACE, query.interfaces());
        Join join = joinOf(query);
        checkHasEffect(query, join.stream(), names, state.configured());
        if (state.joins().contains(join) || isConfigured(join, state.configured())) {
            return Json.outcome(false, describe(join) + " is already joined.");
        }
        List<Join> joins = new ArrayList<>(state.joins());
        joins.add(join);
        store(joins);
        return Json.outcome(true, "Joined " + describe(join) + ".");
    }

    /** A join can be removed even after its interface has been. */
    synchronized ObjectNode remove(Query query) {
        LiveConfiguration.State state = live.state();
        Join join = joinOf(query);
        List<Join> joins = new ArrayList<>(state.joins());
        if (joins.removeIf(join::equals)) {
            store(joins);
            return Json.outcome(true, "Removed the join of " + describe(join) + ".");
        }
        Query.required(Query.INTERFACE, query.interfaces());
        if (isConfigured(join, state.configured())) {
            throw query.bad(Query.GROUP, "is joined by the configuration. Remove it from \"staticJoins\" there");
        }
        return Json.outcome(false, "There is no static join of " + describe(join) + ".");
    }

    /** Waits until the change has come back from the store, so that the next change builds on it. */
    private void store(List<Join> joins) {
        backend.storeJoins(LiveConfiguration.joinsAsJson(joins));
        try {
            live.awaitJoins(joins, TimeUnit.SECONDS.toMillis(Loop.PATIENCE_SECONDS));
        } catch (TimeoutException e) {
            throw new UnavailableException("The change is stored, but has not reached the router yet.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("The request was interrupted.", e);
        }
    }

    private static Join joinOf(Query query) {
        return Join.of(
                Query.required(Query.INTERFACE, query.text(Query.INTERFACE)),
                StaticJoin.of(query.source(), Query.required(Query.GROUP, query.group())));
    }

    private static void checkHasEffect(
            Query query, StaticJoin stream, List<String> names, Configuration configuration) {
        Address group = stream.group();
        if (!group.isRoutableGroup()) {
            throw query.bad(Query.GROUP, "is link-local, and no router forwards it");
        }
        if (stream.source() == null && configuration.needsSource(group)) {
            throw new BadParameterException(Query.SOURCE, "is required, because " + group + " is an SSM group.");
        }
        if (configuration.router().interfaces().stream()
                .filter(each -> names.contains(each.name()))
                .flatMap(each -> each.addresses().stream())
                .noneMatch(address -> address.family() == group.family())) {
            throw query.bad(Query.INTERFACE, "has no " + group.family() + " address");
        }
    }

    private static boolean isConfigured(Join join, Configuration configuration) {
        List<String> names = configuration.interfaceNames().getOrDefault(join.interfaceName(), List.of());
        return configuration.router().interfaces().stream()
                .filter(each -> names.contains(each.name()))
                .allMatch(each -> each.staticJoins().contains(join.stream()));
    }

    private static boolean matches(StaticJoin stream, Filter filter) {
        return filter.group(stream.group()) && filter.source(stream.source());
    }

    private static ObjectNode row(Join join, String origin, boolean active) {
        return Json.object()
                .put("interface", join.interfaceName())
                .put("source", Json.text(join.stream().source()))
                .put("group", join.stream().group().toString())
                .put("origin", origin)
                .put("active", active);
    }

    private static String describe(Join join) {
        Address source = join.stream().source();
        return "(" + (source == null ? "*" : source) + ", " + join.stream().group() + ") on " + join.interfaceName();
    }
}
