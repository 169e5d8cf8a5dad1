package org.pimfabric.router.rp;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.EncodedGroup;

/** RFC 5059 3.1.5 and 4.1.1: the fragments of a scope's latest Bootstrap message, and the RP-set made from them. */
final class StoredBootstrap {
    private static final int MOST_FRAGMENTS = 256;

    private final Scope scope;
    private final RpSet rpSet;
    private final Set<Bootstrap> fragments = new LinkedHashSet<>();
    /** The RPs that have arrived so far for ranges that are split over fragments. */
    private final Map<Prefix, Map<Address, Bootstrap.Rp>> partial = new HashMap<>();

    private int hashMaskLength;

    StoredBootstrap(Scope scope, RpSet rpSet) {
        this.scope = scope;
        this.rpSet = rpSet;
    }

    List<Bootstrap> fragments() {
        return List.copyOf(fragments);
    }

    /** Returns a fragment, any of which names the BSR and its priority; null if no BSR is known. */
    @Nullable
    Bootstrap header() {
        return fragments.isEmpty() ? null : fragments.iterator().next();
    }

    /** Returns whether a fragment belongs to the stored message. */
    boolean isPartOfLatest(Bootstrap fragment) {
        Bootstrap header = header();
        return header != null
                && header.bsr().equals(fragment.bsr())
                && header.priority() == fragment.priority()
                && header.fragmentTag() == fragment.fragmentTag();
    }

    boolean hasMappings() {
        return !rpSet.isEmpty();
    }

    void addMappingsTo(BiConsumer<Mapping, RpSet.Lease> table) {
        rpSet.leases().forEach(lease -> table.accept(Mapping.fromBsr(lease, hashMaskLength, scope), lease));
    }

    /** "Store RP-Set". {@code refuse} is given a counter's name for each mapping that cannot be used. */
    void store(Bootstrap fragment, Consumer<String> refuse) {
        if (!isPartOfLatest(fragment) || fragments.size() == MOST_FRAGMENTS) {
            forgetBsr();
        }
        // Some BSRs never change their tag, so what a fragment says of whole ranges replaces what an earlier one said.
        fragments.removeIf(earlier -> earlier.ranges().isEmpty() || supersedes(fragment, earlier));
        fragments.add(fragment);
        apply(fragment, refuse);
    }

    /** "Refresh RP-Set". */
    void refresh() {
        partial.clear();
        fragments.forEach(fragment -> apply(fragment, counted -> {}));
    }

    /** "Remove BSR state", which leaves the mappings. */
    void forgetBsr() {
        fragments.clear();
        partial.clear();
    }

    void clear() {
        forgetBsr();
        rpSet.clear();
    }

    private static boolean supersedes(Bootstrap fragment, Bootstrap earlier) {
        Set<Prefix> whole = fragment.ranges().stream()
                .filter(range -> range.rpCount() > 0 && range.rps().size() == range.rpCount())
                .map(range -> range.group().range())
                .collect(Collectors.toSet());
        return earlier.ranges().stream()
                .anyMatch(range ->
                        !range.rps().isEmpty() && whole.contains(range.group().range()));
    }

    private void apply(Bootstrap fragment, Consumer<String> refuse) {
        List<Bootstrap.Range> ranges = fragment.ranges();
        if (ranges.isEmpty()
                || (scope.isZone() && ranges.size() == 1 && ranges.get(0).rpCount() == 0)) {
            return;
        }
        hashMaskLength = fragment.hashMaskLength();
        for (Bootstrap.Range range : ranges) {
            Prefix groups = range.group().range();
            if (!scope.contains(groups)) {
                refuse.accept("bad-rp-mapping");
                continue;
            }
            boolean whole = range.rps().size() == range.rpCount();
            Map<Address, Bootstrap.Rp> rps =
                    whole ? new TreeMap<>() : partial.computeIfAbsent(groups, unused -> new TreeMap<>());
            range.rps().forEach(rp -> rps.put(rp.address(), rp));
            if (whole || rps.size() >= range.rpCount()) {
                partial.remove(groups);
                replace(range.group(), rps, fragment.bsr(), refuse);
            }
        }
    }

    private void replace(EncodedGroup range, Map<Address, Bootstrap.Rp> rps, Address bsr, Consumer<String> refuse) {
        rpSet.removeIf(range.range(), lease -> !rps.containsKey(lease.rp));
        for (Bootstrap.Rp rp : rps.values()) {
            if (!RpSet.isDomainWide(rp.address())) {
                refuse.accept("bad-rp-mapping");
            } else if (!rpSet.put(new RpSet.Lease(
                    range.range(),
                    rp.address(),
                    rp.priority(),
                    !range.bidirectional(),
                    rp.holdtimeSeconds() * 1000L,
                    bsr))) {
                refuse.accept("too-many-rp-mappings");
            }
        }
    }
}
