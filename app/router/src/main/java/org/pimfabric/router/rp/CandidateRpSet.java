package org.pimfabric.router.rp;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.RpInformant;

/** RFC 5059 3.3: the advertisements that an elected BSR has collected, and the ranges that it makes of them. */
final class CandidateRpSet {
    private static final int MOST_RPS_OF_A_RANGE = 255;

    private final Context context;
    private final Scope scope;
    private final RpSet candidates;
    private Map<Prefix, Bootstrap.Range> announced = Map.of();
    private boolean hasNews;
    /** Ranges that have lost their last RP, and until when that must be said (RFC 5059 4.1.1). */
    private final Map<Prefix, Long> emptied = new TreeMap<>();

    CandidateRpSet(Context context, Scope scope, Runnable onExpiry) {
        this.context = context;
        this.scope = scope;
        this.candidates = new RpSet(context, this::replaced, onExpiry);
    }

    void add(CandidateRpAdvertisement advertisement, EncodedGroup range, @Nullable RpInformant informant) {
        candidates.put(new RpSet.Lease(
                range.range(),
                advertisement.rp(),
                advertisement.priority(),
                !range.bidirectional(),
                advertisement.holdtimeSeconds() * 1000L,
                advertisement.rp(),
                informant));
    }

    boolean hasNews() {
        return hasNews;
    }

    void forget(Predicate<RpInformant> distrusted) {
        candidates.forget(distrusted);
    }

    void clear() {
        candidates.clear();
        announced = Map.of();
        emptied.clear();
        hasNews = false;
    }

    /** Returns the ranges of the next Bootstrap message. */
    List<Bootstrap.Range> announce() {
        Map<Prefix, Bootstrap.Range> current = current();
        Map<Prefix, Bootstrap.Range> ranges = new TreeMap<>(current);
        announced.forEach((groups, before) -> {
            ranges.put(groups, withWithdrawals(before, current.get(groups)));
            emptied.put(groups, context.now() + BsrTimes.timeout(context));
        });
        announced = current;
        hasNews = false;
        emptied.entrySet().removeIf(entry -> current.containsKey(entry.getKey()) || entry.getValue() < context.now());
        emptied.keySet()
                .forEach(groups -> ranges.putIfAbsent(groups, Bootstrap.Range.of(EncodedGroup.of(groups), List.of())));
        List<Bootstrap.Range> ordered = new ArrayList<>();
        if (scope.isZone()) {
            Bootstrap.Range own = ranges.remove(scope.groups());
            ordered.add(Bootstrap.Range.of(
                    EncodedGroup.of(scope.groups(), own != null && own.group().bidirectional(), true),
                    own == null ? List.of() : own.rps()));
        }
        ordered.addAll(ranges.values());
        return ordered;
    }

    private void replaced(RpSet.@Nullable Lease before, RpSet.@Nullable Lease after) {
        hasNews |= before == null
                || after == null
                || before.priority != after.priority
                || before.sparse != after.sparse
                || before.holdtime != after.holdtime;
    }

    /** RFC 5059 3.2: an RP that has gone is listed once more, with a holdtime of zero. */
    private static Bootstrap.Range withWithdrawals(Bootstrap.Range before, Bootstrap.@Nullable Range now) {
        List<Bootstrap.Rp> rps = new ArrayList<>(now == null ? List.of() : now.rps());
        for (Bootstrap.Rp old : before.rps()) {
            if (rps.size() < MOST_RPS_OF_A_RANGE
                    && rps.stream().noneMatch(rp -> rp.address().equals(old.address()))) {
                rps.add(Bootstrap.Rp.of(old.address(), 0, old.priority()));
            }
        }
        return Bootstrap.Range.of((now == null ? before : now).group(), rps);
    }

    private Map<Prefix, Bootstrap.Range> current() {
        Map<Prefix, Bootstrap.Range> ranges = new TreeMap<>();
        candidates.leases().stream()
                .collect(Collectors.groupingBy(lease -> lease.groups))
                .forEach((groups, leases) -> ranges.put(groups, rangeOf(groups, leases)));
        return ranges;
    }

    /** A range is for one protocol, BIDIR-PIM if any candidate says so. No holdtime may lapse between our messages. */
    private Bootstrap.Range rangeOf(Prefix groups, List<RpSet.Lease> leases) {
        boolean sparse = leases.stream().allMatch(lease -> lease.sparse);
        int shortestHoldtime = BsrTimes.holdtimeSeconds(BsrTimes.period(context));
        return Bootstrap.Range.of(
                EncodedGroup.of(groups, !sparse, false),
                leases.stream()
                        .filter(lease -> lease.sparse == sparse)
                        .sorted(Comparator.comparingInt(lease -> lease.priority))
                        .limit(MOST_RPS_OF_A_RANGE)
                        .map(lease -> Bootstrap.Rp.of(
                                lease.rp, Math.max(shortestHoldtime, (int) (lease.holdtime / 1000)), lease.priority))
                        .collect(Collectors.toList()));
    }
}
