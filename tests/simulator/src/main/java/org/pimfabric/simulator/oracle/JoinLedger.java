package org.pimfabric.simulator.oracle;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.view.RouterView;
import org.pimfabric.router.view.RpView;

/**
 * The downstream state of one interface (RFC 7761 4.5.1 to 4.5.3, RFC 4601 4.5.1), kept from the messages that
 * reach the router. A state is only the times at which its two timers expire. Time in which the router cannot
 * listen does not count.
 */
final class JoinLedger {
    private static final long NEVER = Long.MAX_VALUE;

    /** (S,G), (*,G) with no source, or (*,*,RP) with the RP for a source and no group. */
    private record Key(@Nullable Address source, @Nullable Address group) {}

    private record Times(long expiry, long prunePending) {}

    private final Map<Key, Times> joins = new HashMap<>();
    private final Map<Key, Times> rptPrunes = new HashMap<>();
    private int stops;
    private long stoppedAt;
    private long timeLost;

    void stopClock(long now) {
        if (stops++ == 0) {
            stoppedAt = now;
        }
    }

    void startClock(long now) {
        if (--stops == 0) {
            timeLost += now - stoppedAt;
        }
    }

    private long clockAt(long now) {
        return (stops > 0 ? stoppedAt : now) - timeLost;
    }

    /** Takes a message for this router from a neighbour. A Prune waits {@code overrideInterval} to take effect. */
    void receive(JoinPrune message, RouterView router, long time, long overrideInterval) {
        long now = clockAt(time);
        long expiry = now + message.holdtimeSeconds() * 1000L;
        for (JoinPrune.GroupSet set : message.groups()) {
            Address group = set.group().isSingleGroup() ? set.group().address() : null;
            for (EncodedSource source : set.joins()) {
                Key key = keyOf(source, group);
                if (source.rpt() && !source.wildcard()) {
                    rptPrunes.remove(key);
                } else if (group == null || !source.wildcard()) {
                    join(key, now, expiry);
                } else if (isRpOf(group, source.address(), router)) {
                    join(key, now, expiry);
                    rptPrunes.keySet().removeIf(pruned -> group.equals(pruned.group()) && !repeats(set, pruned));
                }
            }
            for (EncodedSource source : set.prunes()) {
                Key key = keyOf(source, group);
                if (source.rpt() && !source.wildcard()) {
                    pruneRpt(key, now, new Times(expiry, now + overrideInterval));
                } else {
                    joins.computeIfPresent(
                            key,
                            (same, old) ->
                                    new Times(old.expiry(), Math.min(old.prunePending(), now + overrideInterval)));
                }
            }
        }
    }

    private static Key keyOf(EncodedSource source, @Nullable Address group) {
        return new Key(source.wildcard() && group != null ? null : source.address(), group);
    }

    private static boolean isRpOf(Address group, Address claimed, RouterView router) {
        RpView rp = router.rpOf(group);
        return rp != null && rp.address().equals(claimed);
    }

    private static boolean repeats(JoinPrune.GroupSet set, Key pruned) {
        return set.prunes().stream()
                .anyMatch(each -> each.rpt() && each.address().equals(pruned.source()));
    }

    private void join(Key key, long now, long expiry) {
        Times old = joins.get(key);
        joins.put(key, new Times(isJoined(old, now) && old != null ? Math.max(old.expiry(), expiry) : expiry, NEVER));
    }

    private void pruneRpt(Key key, long now, Times fresh) {
        rptPrunes.merge(
                key,
                fresh,
                (old, unused) -> old.expiry() <= now
                        ? fresh
                        : new Times(Math.max(old.expiry(), fresh.expiry()), old.prunePending()));
    }

    /** Returns whether DownstreamJPState is Join or Prune-Pending. */
    boolean isJoined(@Nullable Address sourceOrRp, @Nullable Address group, long now) {
        return isJoined(joins.get(new Key(sourceOrRp, group)), clockAt(now));
    }

    private static boolean isJoined(@Nullable Times times, long now) {
        return times != null && now < times.expiry() && now < times.prunePending();
    }

    /** Returns whether DownstreamJPState(S,G,rpt) is Prune. */
    boolean isPrunedFromSharedTree(Address source, Address group, long now) {
        Times times = rptPrunes.get(new Key(source, group));
        return times != null && clockAt(now) >= times.prunePending() && clockAt(now) < times.expiry();
    }
}
