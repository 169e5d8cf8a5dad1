package org.pimfabric.router;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Journal;
import org.pimfabric.router.core.Rpf;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.BsrView;
import org.pimfabric.router.view.CounterView;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.NeighborView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RouterView;
import org.pimfabric.router.view.RpView;
import org.pimfabric.router.view.RpfView;

/** Answers questions about both address families. */
final class RouterSnapshots implements RouterView {
    private final Map<Family, FamilyRouter> families;
    private final Journal journal;

    RouterSnapshots(Map<Family, FamilyRouter> families, Journal journal) {
        this.families = families;
        this.journal = journal;
    }

    @Override
    public List<InterfaceView> interfaces() {
        return gather(family -> {
            List<InterfaceView> views = new ArrayList<>();
            for (InterfaceConfig config : family.context.config().interfaces()) {
                List<InterfaceAddress> addresses = Interface.addressesOf(config, family.context.family());
                Interface on = family.context.interfaces().named(config.name());
                if (on != null) {
                    views.add(InterfaceView.of(
                            config,
                            addresses,
                            true,
                            on.neighbors().dr(),
                            family.services.membership.querier(on),
                            on.neighbors().count()));
                } else if (!addresses.isEmpty()) {
                    views.add(InterfaceView.of(config, addresses, false, null, null, 0));
                }
            }
            return views;
        });
    }

    @Override
    public List<NeighborView> neighbors() {
        return gather(family -> {
            List<NeighborView> views = new ArrayList<>();
            family.context
                    .interfaces()
                    .all()
                    .forEach(on ->
                            on.neighbors().all().forEach(neighbor -> views.add(neighbor.view(family.context.now()))));
            return views;
        });
    }

    @Override
    public List<MembershipView> memberships(@Nullable Address afterGroup, int limit) {
        List<NavigableSet<Address>> tables = gather(family -> List.of(family.services.membership.groups()));
        List<MembershipView> rows = new ArrayList<>();
        for (Address group = next(tables, afterGroup);
                group != null && rows.size() < limit;
                group = next(tables, group)) {
            rows.addAll(membershipsOf(group));
        }
        return rows;
    }

    @Override
    public List<MembershipView> membershipsOf(Address group) {
        return of(group).services.membership.view(group);
    }

    @Override
    public List<RouteView> routes(@Nullable Address afterGroup, @Nullable Address afterSource, int limit) {
        List<NavigableSet<Address>> tables = gather(family ->
                List.of(new TreeSet<>(Set.of(lowestGroup(family))), family.sparse.groups(), family.dense.groups()));
        List<RouteView> rows = new ArrayList<>();
        if (afterGroup != null && afterSource != null) {
            rows.addAll(routesOf(afterGroup, afterSource, limit));
        }
        for (Address group = next(tables, afterGroup);
                group != null && rows.size() < limit;
                group = next(tables, group)) {
            rows.addAll(routesOf(group, null, limit - rows.size()));
        }
        return rows;
    }

    @Override
    public List<RouteView> routesOf(Address group) {
        return routesOf(group, null, Integer.MAX_VALUE);
    }

    /** The (*,*,RP) routes have no source to resume at, so they come all at once. */
    private List<RouteView> routesOf(Address group, @Nullable Address afterSource, int limit) {
        FamilyRouter family = of(group);
        if (group.equals(lowestGroup(family))) {
            return afterSource == null ? family.sparse.rpViews() : List.of();
        }
        return modeOf(group) == GroupMode.DENSE
                ? family.dense.views(group, afterSource, limit)
                : family.sparse.views(group, afterSource, limit);
    }

    @Override
    public @Nullable RouteView route(@Nullable Address source, Address group) {
        FamilyRouter family = of(group);
        return source != null && modeOf(group) == GroupMode.DENSE
                ? family.dense.view(source, group)
                : family.sparse.view(source, group);
    }

    @Override
    public int routeCount() {
        return families.values().stream()
                .mapToInt(family -> family.context.gate().used(LimitView.Kind.ROUTES))
                .sum();
    }

    @Override
    public List<RpView> rps() {
        return gather(family -> family.services.rps.views());
    }

    @Override
    public List<BsrView> bsrs() {
        return gather(family -> family.services.rps.bsrs());
    }

    @Override
    public @Nullable RpView rpOf(Address group) {
        return of(group).services.rps.view(group);
    }

    @Override
    public GroupMode modeOf(Address group) {
        return of(group).services.modeOf(group);
    }

    @Override
    public RpfView rpf(Address target) {
        return of(target).context.mrib().lookup(target).view();
    }

    @Override
    public RpfView towardSource(SourceGroup stream) {
        FamilyRouter family = of(stream.group());
        Rpf followed = family.services.modeOf(stream.group()) == GroupMode.DENSE
                ? family.dense.towardSource(stream)
                : family.sparse.towardSource(stream);
        return (followed != null ? followed : family.context.mrib().towardSource(stream.source())).view();
    }

    @Override
    public List<CounterView> counters() {
        return gather(family -> family.context.counters().view(family.context.family()));
    }

    @Override
    public List<LimitView> limits() {
        return gather(family -> family.context.gate().view());
    }

    @Override
    public List<EventView> events(long afterSequence) {
        return journal.after(afterSequence);
    }

    private static @Nullable Address next(List<NavigableSet<Address>> tables, @Nullable Address after) {
        return tables.stream()
                .filter(table -> !table.isEmpty())
                .map(table -> after == null ? table.first() : table.higher(after))
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    private <T> List<T> gather(Function<FamilyRouter, List<T>> rowsOf) {
        List<T> rows = new ArrayList<>();
        families.values().forEach(family -> rows.addAll(rowsOf.apply(family)));
        return rows;
    }

    private FamilyRouter of(Address address) {
        return Objects.requireNonNull(families.get(address.family()));
    }

    private static Address lowestGroup(FamilyRouter family) {
        return family.context.family().allGroups().address();
    }
}
