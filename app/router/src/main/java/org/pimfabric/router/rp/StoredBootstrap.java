package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.RpInformant;
import org.pimfabric.router.view.LimitView;

/**
 * RFC 5059 3.1.5 and 4.1.1: the fragments of a scope's latest Bootstrap message, and the RP-set made from them. A
 * fragment that there is no room to keep still counts for the election and the RP-set, but cannot be repeated later.
 */
final class StoredBootstrap {
    private static final int MOST_FRAGMENTS = 256;
    private static final LimitView.Kind ENTRIES = LimitView.Kind.BOOTSTRAP_ENTRIES;

    /** A fragment and who sent it; the informant is null for our own. */
    private static final class Fragment {
        final Bootstrap message;
        final @Nullable RpInformant informant;

        Fragment(Bootstrap message, @Nullable RpInformant informant) {
            this.message = message;
            this.informant = informant;
        }

        int entries() {
            return Math.max(
                    1,
                    message.ranges().stream()
                            .mapToInt(range -> Math.max(1, range.rps().size()))
                            .sum());
        }

        Stream<Prefix> rangesWithRps() {
            return message.ranges().stream()
                    .filter(range -> !range.rps().isEmpty())
                    .map(range -> range.group().range());
        }
    }

    /** One RP of a range that is split over fragments. */
    private static final class Piece {
        final Bootstrap.Rp rp;
        final @Nullable RpInformant informant;

        Piece(Bootstrap.Rp rp, @Nullable RpInformant informant) {
            this.rp = rp;
            this.informant = informant;
        }
    }

    private final Context context;
    private final Scope scope;
    private final Mappings mappings;
    private final RpSet rpSet;
    private final Map<Bootstrap, Fragment> fragments = new LinkedHashMap<>();
    private final Map<Prefix, Set<Fragment>> fragmentsOfRange = new HashMap<>();

    /** The RPs that have arrived so far for ranges that are split over fragments. */
    private final Map<Prefix, Map<Address, Piece>> partial = new HashMap<>();

    /** The latest fragment, without its ranges. */
    private @Nullable Fragment header;

    private int hashMaskLength;

    StoredBootstrap(Context context, Scope scope, Mappings mappings) {
        this.context = context;
        this.scope = scope;
        this.mappings = mappings;
        this.rpSet = new RpSet(context, this::replaced, () -> mappings.commit("its holdtime ran out"));
    }

    List<Bootstrap> fragments() {
        return List.copyOf(fragments.keySet());
    }

    /** Returns a message that names the BSR and its priority; null if no BSR is known. */
    @Nullable
    Bootstrap header() {
        return header == null ? null : header.message;
    }

    /** Returns whether a fragment belongs to the stored message. */
    boolean isPartOfLatest(Bootstrap fragment) {
        Bootstrap latest = header();
        return latest != null
                && latest.bsr().equals(fragment.bsr())
                && latest.priority() == fragment.priority()
                && latest.fragmentTag() == fragment.fragmentTag();
    }

    boolean hasMappings() {
        return !rpSet.isEmpty();
    }

    /** "Store RP-Set". */
    void store(Bootstrap message, @Nullable RpInformant informant) {
        if (!isPartOfLatest(message) || fragments.size() == MOST_FRAGMENTS) {
            forgetBsr();
        }
        header = new Fragment(
                Bootstrap.of(
                        message.bsr(), message.priority(), message.hashMaskLength(), message.fragmentTag(), List.of()),
                informant);
        Fragment fragment = new Fragment(message, informant);
        supersededBy(message).forEach(this::drop);
        if (context.gate().admits(ENTRIES, informant, fragment.entries())) {
            fragments.put(message, fragment);
            fragment.rangesWithRps()
                    .forEach(range -> fragmentsOfRange
                            .computeIfAbsent(range, unused -> new LinkedHashSet<>())
                            .add(fragment));
        }
        apply(fragment);
    }

    /** "Refresh RP-Set". */
    void refresh() {
        List.copyOf(partial.keySet()).forEach(this::dropPieces);
        fragments.values().forEach(this::apply);
    }

    /** "Remove BSR state", which leaves the mappings. */
    void forgetBsr() {
        header = null;
        List.copyOf(fragments.values()).forEach(this::drop);
        List.copyOf(partial.keySet()).forEach(this::dropPieces);
    }

    /** Removes what some informants have said. Returns whether it was one of them that spoke for the BSR last. */
    boolean forget(Predicate<RpInformant> distrusted) {
        Predicate<@Nullable RpInformant> isOne = informant -> informant != null && distrusted.test(informant);
        rpSet.forget(distrusted);
        List.copyOf(fragments.values()).stream()
                .filter(fragment -> isOne.test(fragment.informant))
                .forEach(this::drop);
        for (Prefix range : List.copyOf(partial.keySet())) {
            if (requireNonNull(partial.get(range)).values().stream().anyMatch(piece -> isOne.test(piece.informant))) {
                dropPieces(range);
            }
        }
        return header != null && isOne.test(header.informant);
    }

    void clear() {
        forgetBsr();
        rpSet.clear();
    }

    /** Some BSRs never change their tag, so what a fragment says of whole ranges replaces what an earlier one said. */
    private Set<Fragment> supersededBy(Bootstrap message) {
        Set<Fragment> earlier = new LinkedHashSet<>();
        Optional.ofNullable(fragments.get(message)).ifPresent(earlier::add);
        fragments.values().stream()
                .filter(each -> each.message.ranges().isEmpty())
                .forEach(earlier::add);
        message.ranges().stream()
                .filter(range -> range.rpCount() > 0 && range.rps().size() == range.rpCount())
                .map(range -> range.group().range())
                .distinct()
                .forEach(range -> earlier.addAll(fragmentsOfRange.getOrDefault(range, Set.of())));
        return earlier;
    }

    private void drop(Fragment fragment) {
        fragments.remove(fragment.message);
        fragment.rangesWithRps().forEach(range -> {
            Set<Fragment> others = fragmentsOfRange.get(range);
            if (others != null && others.remove(fragment) && others.isEmpty()) {
                fragmentsOfRange.remove(range);
            }
        });
        context.gate().release(ENTRIES, fragment.informant, fragment.entries());
    }

    private void apply(Fragment fragment) {
        List<Bootstrap.Range> ranges = fragment.message.ranges();
        if (ranges.isEmpty()
                || (scope.isZone() && ranges.size() == 1 && ranges.get(0).rpCount() == 0)) {
            return;
        }
        setHashMaskLength(fragment.message.hashMaskLength());
        for (Bootstrap.Range range : ranges) {
            Prefix groups = range.group().range();
            if (!scope.contains(groups)) {
                countBadMapping(fragment);
                continue;
            }
            boolean whole = range.rps().size() == range.rpCount();
            if (whole || addPieces(groups, range.rps(), fragment.informant) >= range.rpCount()) {
                Map<Address, Bootstrap.Rp> rps = new TreeMap<>();
                if (!whole) {
                    partial.getOrDefault(groups, Map.of()).forEach((address, piece) -> rps.put(address, piece.rp));
                }
                range.rps().forEach(rp -> rps.put(rp.address(), rp));
                dropPieces(groups);
                replace(range.group(), rps, fragment);
            }
        }
    }

    /** Returns how many RPs the range has now. */
    private int addPieces(Prefix groups, List<Bootstrap.Rp> rps, @Nullable RpInformant informant) {
        for (Bootstrap.Rp rp : rps) {
            if (context.gate().admits(ENTRIES, informant, 1)) {
                Piece old = partial.computeIfAbsent(groups, unused -> new TreeMap<>())
                        .put(rp.address(), new Piece(rp, informant));
                context.gate().release(ENTRIES, old == null ? null : old.informant, 1);
            }
        }
        return partial.getOrDefault(groups, Map.of()).size();
    }

    private void dropPieces(Prefix groups) {
        Map<Address, Piece> pieces = partial.remove(groups);
        if (pieces != null) {
            pieces.values().forEach(piece -> context.gate().release(ENTRIES, piece.informant, 1));
        }
    }

    private void replace(EncodedGroup range, Map<Address, Bootstrap.Rp> rps, Fragment from) {
        rpSet.removeIf(range.range(), lease -> !rps.containsKey(lease.rp));
        for (Bootstrap.Rp rp : rps.values()) {
            if (RpSet.isDomainWide(rp.address())) {
                rpSet.put(new RpSet.Lease(
                        range.range(),
                        rp.address(),
                        rp.priority(),
                        !range.bidirectional(),
                        rp.holdtimeSeconds() * 1000L,
                        from.message.bsr(),
                        from.informant));
            } else {
                countBadMapping(from);
            }
        }
    }

    private void countBadMapping(Fragment fragment) {
        if (fragment.informant != null) {
            context.counters().dropped(fragment.informant.on(), "bad-rp-mapping");
        }
    }

    /** The length is part of every mapping of the scope. */
    private void setHashMaskLength(int length) {
        if (length != hashMaskLength) {
            rpSet.leases().forEach(lease -> replaced(lease, null));
            hashMaskLength = length;
            rpSet.leases().forEach(lease -> replaced(null, lease));
        }
    }

    private void replaced(RpSet.@Nullable Lease before, RpSet.@Nullable Lease after) {
        mappings.replace(before, after, lease -> Mapping.fromBsr(lease, hashMaskLength, scope));
    }
}
