package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.RpInformant;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.view.LimitView;

/** Group-to-RP mappings that were learned and will expire. Those that expire together make one change. */
final class RpSet {
    /** One RP for one range, as last heard. */
    static final class Lease {
        final Prefix groups;
        final Address rp;
        final int priority;
        final boolean sparse;
        final long holdtime;
        final Address learnedFrom;

        /** Null for what we say ourselves. */
        final @Nullable RpInformant informant;

        long since;
        long deadline;

        /** The holdtime is in milliseconds, or {@link Timers#NEVER}. */
        Lease(
                Prefix groups,
                Address rp,
                int priority,
                boolean sparse,
                long holdtime,
                Address learnedFrom,
                @Nullable RpInformant informant) {
            this.groups = groups;
            this.rp = rp;
            this.priority = priority;
            this.sparse = sparse;
            this.holdtime = holdtime;
            this.learnedFrom = learnedFrom;
            this.informant = informant;
        }

        private @Nullable String heardOn() {
            return informant == null ? null : informant.on().name();
        }
    }

    /** Hears of each lease that comes, goes, or takes the place of another. */
    interface Listener {
        void replaced(@Nullable Lease before, @Nullable Lease after);
    }

    private final Gate gate;
    private final Timers timers;
    private final Timer expiry;
    private final Listener listener;
    private final Runnable onExpiry;
    private final Map<Prefix, Map<Address, Lease>> ranges = new TreeMap<>();
    private final NavigableSet<Lease> byDeadline =
            new TreeSet<>(Comparator.comparingLong((Lease lease) -> lease.deadline)
                    .thenComparing(lease -> lease.groups)
                    .thenComparing(lease -> lease.rp));

    RpSet(Context context, Listener listener, Runnable onExpiry) {
        this.gate = context.gate();
        this.timers = context.hearing().routerLinks();
        this.listener = listener;
        this.onExpiry = onExpiry;
        this.expiry = timers.create(this::expire);
    }

    /** Returns whether a range holds nothing but groups, which the codecs leave to us to check. */
    static boolean isGroupRange(Prefix range) {
        return range.family().allGroups().contains(range);
    }

    /** Returns whether an address can be reached from a whole domain, as an RP's and a BSR's must. */
    static boolean isDomainWide(Address address) {
        return address.isUnicast() && !Interface.isIpv6LinkLocal(address);
    }

    boolean isEmpty() {
        return ranges.isEmpty();
    }

    /** Returns a snapshot, ordered by range and then by RP. */
    List<Lease> leases() {
        return ranges.values().stream().flatMap(rps -> rps.values().stream()).collect(Collectors.toList());
    }

    /** Adds or refreshes a mapping, if the gate admits it, or with a holdtime of zero removes it. */
    void put(Lease lease) {
        Lease old = ranges.getOrDefault(lease.groups, Map.of()).get(lease.rp);
        if (lease.holdtime == 0) {
            if (old != null) {
                remove(old);
            }
            return;
        }
        if (old == null || !Objects.equals(old.heardOn(), lease.heardOn())) {
            if (!gate.admits(LimitView.Kind.RP_MAPPINGS, lease.informant, 1)) {
                return;
            }
            gate.release(LimitView.Kind.RP_MAPPINGS, old == null ? null : old.informant, 1);
        }
        if (old != null) {
            byDeadline.remove(old);
        }
        lease.since = old == null ? timers.now() : old.since;
        lease.deadline = lease.holdtime == Timers.NEVER ? Timers.NEVER : timers.now() + lease.holdtime;
        ranges.computeIfAbsent(lease.groups, unused -> new TreeMap<>()).put(lease.rp, lease);
        byDeadline.add(lease);
        expiry.decreaseTo(lease.holdtime);
        listener.replaced(old, lease);
    }

    void remove(Lease lease) {
        Map<Address, Lease> rps = requireNonNull(ranges.get(lease.groups));
        rps.remove(lease.rp);
        if (rps.isEmpty()) {
            ranges.remove(lease.groups);
        }
        byDeadline.remove(lease);
        gate.release(LimitView.Kind.RP_MAPPINGS, lease.informant, 1);
        if (isEmpty()) {
            expiry.cancel();
        }
        listener.replaced(lease, null);
    }

    void removeIf(Prefix range, Predicate<Lease> unwanted) {
        List.copyOf(ranges.getOrDefault(range, Map.of()).values()).stream()
                .filter(unwanted)
                .forEach(this::remove);
    }

    void removeIf(Predicate<Lease> unwanted) {
        leases().stream().filter(unwanted).forEach(this::remove);
    }

    /** Removes what some informants have said. */
    void forget(Predicate<RpInformant> distrusted) {
        removeIf(lease -> lease.informant != null && distrusted.test(lease.informant));
    }

    void clear() {
        removeIf(lease -> true);
    }

    private void expire() {
        int before = byDeadline.size();
        while (!isEmpty() && byDeadline.first().deadline <= timers.now()) {
            remove(byDeadline.first());
        }
        if (!isEmpty() && byDeadline.first().deadline != Timers.NEVER) {
            expiry.set(byDeadline.first().deadline - timers.now());
        }
        if (byDeadline.size() != before) {
            onExpiry.run();
        }
    }
}
