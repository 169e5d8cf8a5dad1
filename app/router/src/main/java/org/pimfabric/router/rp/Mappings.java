package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RpView;

/** The mappings of every source. Changes are collected, and take effect together, at a cost that follows their number. */
final class Mappings {
    private final Context context;
    private final RpDiscovery.Listener listener;
    private final RpTable table = new RpTable();
    private final Map<Mapping, RpSet.Lease> learned = new LinkedHashMap<>();

    private final Map<Address, Integer> rangesOfRp = new TreeMap<>();
    private Set<Mapping> pending = new LinkedHashSet<>();
    private Map<Mapping, Long> configuredSince = Map.of();

    Mappings(Context context, RpDiscovery.Listener listener) {
        this.context = context;
        this.listener = listener;
    }

    void configure(List<Mapping> staticRps) {
        Map<Mapping, Long> configured = new LinkedHashMap<>();
        staticRps.forEach(mapping -> configured.put(mapping, configuredSince.getOrDefault(mapping, context.now())));
        pending.addAll(configuredSince.keySet());
        pending.addAll(staticRps);
        configuredSince = configured;
    }

    /** Follows a change in a set of leases, given the mapping that each stands for. */
    void replace(RpSet.@Nullable Lease before, RpSet.@Nullable Lease after, Function<RpSet.Lease, Mapping> meaning) {
        if (before != null) {
            Mapping mapping = meaning.apply(before);
            learned.remove(mapping);
            pending.add(mapping);
        }
        if (after != null) {
            Mapping mapping = meaning.apply(after);
            learned.put(mapping, after);
            pending.add(mapping);
        }
    }

    /** Puts the changes so far into effect. A mapping that has only been refreshed is no change. */
    void commit(String cause) {
        List<Mapping> changed = new ArrayList<>();
        for (Mapping mapping : pending) {
            if (!stands(mapping) && table.remove(mapping)) {
                note(mapping, -1, cause);
                changed.add(mapping);
            }
        }
        for (Mapping mapping : pending) {
            if (stands(mapping) && table.add(mapping)) {
                note(mapping, 1, cause);
                changed.add(mapping);
            }
        }
        pending = new LinkedHashSet<>();
        if (!changed.isEmpty()) {
            listener.mappingsChanged(
                    changed.stream().map(Mapping::groups).collect(Collectors.toSet()),
                    changed.stream().map(Mapping::rp).collect(Collectors.toSet()));
        }
    }

    @Nullable
    Mapping lookup(Address group) {
        return table.lookup(group);
    }

    Set<Address> rps() {
        return Collections.unmodifiableSet(rangesOfRp.keySet());
    }

    List<RpView> views() {
        return Stream.concat(configuredSince.keySet().stream(), learned.keySet().stream())
                .filter(Mapping::sparse)
                .sorted(Comparator.comparing(Mapping::groups).thenComparing(Mapping::rp))
                .map(this::viewOf)
                .collect(Collectors.toList());
    }

    RpView viewOf(Mapping mapping) {
        RpSet.Lease lease = learned.get(mapping);
        long now =
                lease == null ? context.now() : context.hearing().routerLinks().now();
        long since = lease != null ? lease.since : requireNonNull(configuredSince.get(mapping));
        Long expires = lease == null || lease.deadline == Timers.NEVER ? null : lease.deadline - now;
        return RpView.of(
                mapping.groups(),
                mapping.rp(),
                mapping.origin(),
                mapping.priority(),
                lease == null ? null : lease.learnedFrom,
                now - since,
                expires);
    }

    private boolean stands(Mapping mapping) {
        return learned.containsKey(mapping) || configuredSince.containsKey(mapping);
    }

    private void note(Mapping mapping, int change, String cause) {
        if (mapping.sparse() && rangesOfRp.merge(mapping.rp(), change, Integer::sum) == 0) {
            rangesOfRp.remove(mapping.rp());
        }
        String negation = change < 0 ? "no longer " : "";
        String text = mapping.sparse()
                ? mapping.rp() + " is " + negation + "an RP for " + mapping.groups()
                : mapping.groups() + " is " + negation
                        + (mapping.origin() == RpView.Origin.BSR ? "for BIDIR-PIM" : "denied by Auto-RP");
        context.journal().record(EventView.Kind.RP, null, null, null, text, cause);
    }
}
