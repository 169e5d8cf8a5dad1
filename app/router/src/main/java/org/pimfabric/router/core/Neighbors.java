package org.pimfabric.router.core;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.PimTimers;

/** The PIM neighbours on one interface, and what they have agreed on (RFC 7761 4.3). */
public final class Neighbors {
    private final Interface on;
    private final Map<Address, Neighbor> byAddress = new TreeMap<>();
    private final Map<Address, Neighbor> bySecondaryAddress = new HashMap<>();
    private final Set<Route> assertLosers = new LinkedHashSet<>();

    /** The addresses whose owner has changed since the MRIB last asked. */
    private final Set<Address> changed = new LinkedHashSet<>();

    private @Nullable Neighbor dr;

    Neighbors(Interface on) {
        this.on = on;
    }

    public Collection<Neighbor> all() {
        return Collections.unmodifiableCollection(byAddress.values());
    }

    public int count() {
        return byAddress.size();
    }

    /** Returns the neighbour whose primary address this is. */
    public @Nullable Neighbor get(Address address) {
        return byAddress.get(address);
    }

    /** RFC 7761 4.1.5: NBR(I, A). */
    public @Nullable Neighbor owning(Address address) {
        Neighbor primary = byAddress.get(address);
        return primary != null ? primary : bySecondaryAddress.get(address);
    }

    /** RFC 7761 4.3.2: DR(I). */
    public Address dr() {
        return dr == null ? on.address() : dr.address();
    }

    /** RFC 7761 4.3.3: Effective_Override_Interval(I). */
    public long overrideInterval() {
        return lanDelayEnabled()
                ? all().stream()
                        .mapToInt(Neighbor::overrideInterval)
                        .reduce(on.config().overrideInterval(), Math::max)
                : PimTimers.OVERRIDE_INTERVAL_DEFAULT;
    }

    /** RFC 7761 4.3.3: Effective_Propagation_Delay(I). */
    private long propagationDelay() {
        return lanDelayEnabled()
                ? all().stream()
                        .mapToInt(Neighbor::propagationDelay)
                        .reduce(on.config().propagationDelay(), Math::max)
                : PimTimers.PROPAGATION_DELAY_DEFAULT;
    }

    /** RFC 7761 4.11: J/P_Override_Interval(I). */
    public long joinPruneOverrideInterval() {
        return propagationDelay() + overrideInterval();
    }

    /** Returns how long a Prune waits to be overridden: not at all where nobody else could. */
    public long prunePendingTime() {
        return count() > 1 ? joinPruneOverrideInterval() : 0;
    }

    /**
     * RFC 7761 4.3.3: Suppression_Enabled(I). Our own T bit is clear, but the macro asks only the neighbours, and the
     * extra Joins that this can cause are harmless.
     */
    public boolean suppressionEnabled() {
        return !lanDelayEnabled() || !all().stream().allMatch(Neighbor::tracksJoins);
    }

    /** RFC 3973 4.5.1: StateRefreshCapable(I). */
    public boolean stateRefreshCapable() {
        return all().stream().allMatch(Neighbor::stateRefreshCapable);
    }

    /** Has a route touched whenever a neighbour here goes or restarts, for as long as it has lost an Assert here. */
    public void followWinner(Route route, boolean lost) {
        if (lost) {
            assertLosers.add(route);
        } else {
            assertLosers.remove(route);
        }
    }

    /** Returns a snapshot of the routes that have lost an Assert here. */
    public List<Route> assertLosers() {
        return List.copyOf(assertLosers);
    }

    List<Address> takeChangedAddresses() {
        List<Address> taken = List.copyOf(changed);
        changed.clear();
        return taken;
    }

    void touchAssertLosers() {
        assertLosers.forEach(Route::touch);
    }

    private boolean lanDelayEnabled() {
        return all().stream().allMatch(Neighbor::announcesLanPruneDelay);
    }

    void add(Neighbor neighbor) {
        if (byAddress.put(neighbor.address(), neighbor) == null) {
            changed.add(neighbor.address());
        }
    }

    void remove(Neighbor neighbor) {
        byAddress.remove(neighbor.address());
        changed.add(neighbor.address());
        claim(neighbor, Set.of());
        neighbor.abandonDependants();
    }

    /** RFC 7761 4.3.4: the list replaces the old one, and the latest claim to an address stands. */
    boolean claimSecondaryAddresses(Neighbor neighbor) {
        claim(neighbor, new LinkedHashSet<>(neighbor.secondaryAddresses()));
        return !changed.isEmpty();
    }

    private void claim(Neighbor neighbor, Set<Address> addresses) {
        for (Address old : neighbor.claimed) {
            if (!addresses.contains(old) && bySecondaryAddress.remove(old, neighbor)) {
                changed.add(old);
            }
        }
        for (Address address : addresses) {
            if (bySecondaryAddress.put(address, neighbor) != neighbor) {
                changed.add(address);
            }
        }
        neighbor.claimed = addresses;
    }

    /** RFC 7761 4.3.2. Returns whether the DR has changed. */
    boolean elect() {
        boolean byPriority = all().stream().allMatch(each -> each.drPriority() != null);
        Neighbor before = dr;
        long bestPriority = byPriority ? on.config().drPriority() : 0;
        dr = null;
        for (Neighbor each : all()) {
            long priority = byPriority ? Objects.requireNonNull(each.drPriority()) : 0;
            if (priority > bestPriority
                    || (priority == bestPriority && each.address().compareTo(dr()) > 0)) {
                dr = each;
                bestPriority = priority;
            }
        }
        return dr != before;
    }
}
