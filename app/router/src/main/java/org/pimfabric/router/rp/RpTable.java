package org.pimfabric.router.rp;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    /** For each range, the mappings that only the hash and the address tell apart. */
    private final Map<Prefix, List<Mapping>> finalists = new HashMap<>();

    private final int[] lengths;

    RpTable(Collection<Mapping> mappings) {
        mappings.stream().sorted(BEST_FIRST).forEach(mapping -> {
            List<Mapping> best = finalists.computeIfAbsent(mapping.groups(), unused -> new ArrayList<>());
            if (best.isEmpty() || BEST_FIRST.compare(best.get(0), mapping) == 0) {
                best.add(mapping);
            }
        });
        lengths =
                finalists.keySet().stream().mapToInt(Prefix::length).distinct().toArray();
    }

    @Nullable
    Mapping lookup(Address group) {
        List<Mapping> best = null;
        for (int length : lengths) {
            List<Mapping> match = finalists.get(Prefix.of(group, length));
            if (match != null && (best == null || BEST_FIRST.compare(match.get(0), best.get(0)) < 0)) {
                best = match;
            }
        }
        if (best == null || !best.get(0).sparse()) {
            return null;
        }
        if (best.size() == 1) {
            return best.get(0);
        }
        return Collections.max(
                best,
                Comparator.comparingInt((Mapping each) ->
                                each.origin() == Origin.AUTO_RP ? 0 : hash(group, each.hashMaskLength(), each.rp()))
                        .thenComparing(Mapping::rp));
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
