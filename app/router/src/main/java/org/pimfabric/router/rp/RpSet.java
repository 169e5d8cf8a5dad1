package org.pimfabric.router.rp;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Timers;

/** Group-to-RP mappings that were learned and will expire. Those that expire together make one change. */
final class RpSet {
    /** Far more than any domain has, and few enough that a faulty neighbour cannot fill the memory. */
    static final int CAPACITY = 10_000;

    /** One RP for one range, as last heard. */
    static final class Lease {
        final Prefix groups;
        final Address rp;
        final int priority;
        final boolean sparse;
        final long holdtime;
        final Address learnedFrom;
        long since;
        long deadline;

        /** The holdtime is in milliseconds, or {@link Timers#NEVER}. */
        Lease(Prefix groups, Address rp, int priority, boolean sparse, long holdtime, Address learnedFrom) {
            this.groups = groups;
            this.rp = rp;
            this.priority = priority;
            this.sparse = sparse;
            this.holdtime = holdtime;
            this.learnedFrom = learnedFrom;
        }
    }

    private final Timers timers;
    private final Timer expiry;
    private final Runnable onExpiry;
    private final Map<Prefix, Map<Address, Lease>> ranges = new TreeMap<>();
    private int size;

    RpSet(Timers timers, Runnable onExpiry) {
        this.timers = timers;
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
        return size == 0;
    }

    /** Returns a snapshot, ordered by range and then by RP. */
    List<Lease> leases() {
        return ranges.values().stream().flatMap(rps -> rps.values().stream()).collect(Collectors.toList());
    }

    /** Adds or refreshes a mapping, or with a holdtime of zero removes it. Returns false if there is no room. */
    boolean put(Lease lease) {
        if (lease.holdtime == 0) {
            removeIf(lease.groups, old -> old.rp.equals(lease.rp));
            return true;
        }
        Lease old = ranges.getOrDefault(lease.groups, Map.of()).get(lease.rp);
        if (old == null && size == CAPACITY) {
            return false;
        }
        size += old == null ? 1 : 0;
        lease.since = old == null ? timers.now() : old.since;
        lease.deadline = lease.holdtime == Timers.NEVER ? Timers.NEVER : timers.now() + lease.holdtime;
        ranges.computeIfAbsent(lease.groups, unused -> new TreeMap<>()).put(lease.rp, lease);
        expiry.decreaseTo(lease.holdtime);
        return true;
    }

    void removeIf(Prefix range, Predicate<Lease> unwanted) {
        Map<Address, Lease> rps = ranges.get(range);
        if (rps != null) {
            size -= rps.size();
            rps.values().removeIf(unwanted);
            size += rps.size();
            if (rps.isEmpty()) {
                ranges.remove(range);
            }
        }
        if (isEmpty()) {
            expiry.cancel();
        }
    }

    void removeIf(Predicate<Lease> unwanted) {
        List.copyOf(ranges.keySet()).forEach(range -> removeIf(range, unwanted));
    }

    void clear() {
        removeIf(lease -> true);
    }

    private void expire() {
        int before = size;
        removeIf(lease -> lease.deadline <= timers.now());
        leases().stream()
                .mapToLong(lease -> lease.deadline)
                .filter(deadline -> deadline != Timers.NEVER)
                .min()
                .ifPresent(next -> expiry.set(next - timers.now()));
        if (size != before) {
            onExpiry.run();
        }
    }
}
