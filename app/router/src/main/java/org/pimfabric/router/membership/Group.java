package org.pimfabric.router.membership;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.PerInterface;
import org.pimfabric.router.view.EventView;

/** One group's interests on all interfaces, and the sets that PIM reads, which are kept ready. */
final class Group extends PerInterface<Interest> {
    private final Membership membership;
    private final Address address;
    private InterfaceSet anySource = InterfaceSet.EMPTY;
    private Map<Address, InterfaceSet> included = Map.of();
    private Map<Address, InterfaceSet> excluded = Map.of();
    private boolean ssm;
    private List<Address> mappedSources = List.of();

    Group(Membership membership, Address address) {
        this.membership = membership;
        this.address = address;
    }

    /** Reads what the configuration says of this group. */
    void classify(Context context) {
        ssm = context.isSsm(address);
        mappedSources = List.copyOf(context.config().ssmMappings().stream()
                .filter(mapping -> ssm && Context.covers(mapping.groups(), address))
                .flatMap(mapping -> mapping.sources().stream())
                .filter(source -> source.family() == address.family())
                .collect(Collectors.toCollection(TreeSet::new)));
    }

    Address address() {
        return address;
    }

    Context context() {
        return membership.context();
    }

    boolean isSsm() {
        return ssm;
    }

    /** Returns the sources that stand in for "any source", which only an SSM group can have. */
    List<Address> mappedSources() {
        return mappedSources;
    }

    InterfaceSet include() {
        return anySource;
    }

    InterfaceSet include(Address source) {
        return included.getOrDefault(source, InterfaceSet.EMPTY);
    }

    InterfaceSet exclude(Address source) {
        return excluded.getOrDefault(source, InterfaceSet.EMPTY);
    }

    Set<Address> sources() {
        Set<Address> all = new TreeSet<>(included.keySet());
        all.addAll(excluded.keySet());
        return all;
    }

    /** Publishes an interest that may have changed in any way. */
    void publishAll(Interest interest, String cause) {
        Set<Address> touched = interest.sources();
        touched.addAll(sources());
        publish(interest, touched, cause);
    }

    /** Brings the sets up to date with one interest, for the sources it has touched, and then tells of what changed. */
    void publish(Interest interest, Set<Address> touched, String cause) {
        Interface on = interest.on();
        boolean wantsAll = interest.includesAnySource();
        boolean groupChanged = wantsAll != anySource.contains(on);
        if (groupChanged) {
            anySource = wantsAll ? anySource.with(on) : anySource.without(on);
            record(on, null, wantsAll ? "joined" : "left", cause);
        }
        List<Address> changed = new ArrayList<>();
        for (Address source : touched) {
            boolean includeChanged =
                    interest.includes(source) != include(source).contains(on);
            if (includeChanged) {
                included = toggled(included, source, on);
                record(on, source, include(source).contains(on) ? "joined" : "left", cause);
            }
            boolean excludeChanged =
                    interest.excludes(source) != exclude(source).contains(on);
            if (excludeChanged) {
                excluded = toggled(excluded, source, on);
                record(on, source, exclude(source).contains(on) ? "excluded" : "no longer excluded", cause);
            }
            if (includeChanged || excludeChanged) {
                changed.add(source);
            }
        }
        if (interest.isEmpty()) {
            membership.remove(this, on);
        }
        if (groupChanged) {
            membership.listener().changed(address, null);
        }
        changed.forEach(source -> membership.listener().changed(address, source));
    }

    void record(Interface on, @Nullable Address source, String change, String cause) {
        membership.context().journal().record(EventView.Kind.MEMBERSHIP, on, source, address, change, cause);
    }

    private static Map<Address, InterfaceSet> toggled(Map<Address, InterfaceSet> sets, Address source, Interface on) {
        InterfaceSet before = sets.getOrDefault(source, InterfaceSet.EMPTY);
        InterfaceSet after = before.contains(on) ? before.without(on) : before.with(on);
        return after.isEmpty() ? SmallMaps.without(sets, source) : SmallMaps.with(sets, source, after);
    }
}
