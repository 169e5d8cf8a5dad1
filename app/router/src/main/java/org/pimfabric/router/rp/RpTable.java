package org.pimfabric.router.rp;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.view.RpView.Origin;

/**
 * RFC 7761 4.7.1: chooses a group's RP from the mappings of every source. The first rule that tells two apart decides:
 *
 * <ol>
 *   <li>a static RP that is set to override;
 *   <li>the longest range;
 *   <li>BSR, then Auto-RP, then static;
 *   <li>the narrowest scope zone;
 *   <li>a range that is not for sparse mode, which leaves its groups without an RP (RFC 5059 3.6);
 *   <li>the best priority;
 *   <li>the highest hash, which Auto-RP does not use;
 *   <li>the highest address.
 * </ol>
 */
final class RpTable {
    private static final List<Origin> PRECEDENCE = List.of(Origin.BSR, Origin.AUTO_RP, Origin.STATIC);
    private static final Comparator<Mapping> BEST_FIRST = Comparator.comparing((Mapping each) -> !each.override())
            .thenComparingInt(each -> -each.groups().length())
            .thenComparingInt(each -> PRECEDENCE.indexOf(each.origin()))
            .thenComparingInt(each -> -each.scopeLength())
            .thenComparing(Mapping::sparse)
            .thenComparingInt(Mapping::priority);
    private static final int MULTIPLIER = 1_103_515_245;
    private static final int INCREMENT = 12_345;

    /** Within one range: the best first, and of equals the highest address. */
    private static final Comparator<Mapping> WITHIN_A_RANGE =
            BEST_FIRST.thenComparing(Mapping::rp, Comparator.reverseOrder()).thenComparingInt(Mapping::hashMaskLength);

    private final Map<Prefix, NavigableSet<Mapping>> ranges = new HashMap<>();

    /** Every length that a range has ever had. */
    private final Set<Integer> lengths = new TreeSet<>();

    /** Returns whether the mapping is new. */
    boolean add(Mapping mapping) {
        lengths.add(mapping.groups().length());
        return ranges.computeIfAbsent(mapping.groups(), unused -> new TreeSet<>(WITHIN_A_RANGE))
                .add(mapping);
    }

    /** Returns whether the mapping was there. */
    boolean remove(Mapping mapping) {
        NavigableSet<Mapping> range = ranges.get(mapping.groups());
        boolean removed = range != null && range.remove(mapping);
        if (range != null && range.isEmpty()) {
            ranges.remove(mapping.groups());
        }
        return removed;
    }

    @Nullable
    Mapping lookup(Address group) {
        NavigableSet<Mapping> best = null;
        for (int length : lengths) {
            NavigableSet<Mapping> match = ranges.get(Prefix.of(group, length));
            if (match != null && (best == null || BEST_FIRST.compare(match.first(), best.first()) < 0)) {
                best = match;
            }
        }
        if (best == null || !best.first().sparse()) {
            return null;
        }
        Mapping first = best.first();
        if (best.size() == 1 || first.origin() == Origin.AUTO_RP) {
            return first;
        }
        return best.stream()
                .takeWhile(each -> BEST_FIRST.compare(each, first) == 0)
                .max(Comparator.comparingInt((Mapping each) -> hash(group, each.hashMaskLength(), each.rp()))
                        .thenComparing(Mapping::rp))
                .orElse(first);
    }

    /** RFC 7761 4.7.2: Value(G,M,C). The overflow of an int loses only bits that the modulus discards. */
    static int hash(Address group, int maskLength, Address rp) {
        int masked = digest(Prefix.of(group, maskLength).address());
        return (MULTIPLIER * ((MULTIPLIER * masked + INCREMENT) ^ digest(rp)) + INCREMENT) & Integer.MAX_VALUE;
    }

    /** The exclusive-or of an address's 32-bit words, which for IPv4 and IPv4-compatible ones is the IPv4 address. */
    private static int digest(Address address) {
        int digest = 0;
        for (ByteBuffer words = ByteBuffer.wrap(address.toBytes()); words.hasRemaining(); ) {
            digest ^= words.getInt();
        }
        return digest;
    }
}
