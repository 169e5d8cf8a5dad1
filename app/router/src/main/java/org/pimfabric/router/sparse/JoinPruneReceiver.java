package org.pimfabric.router.sparse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.core.Holdtime;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Route;

/** 4.5: hands the entries of one Join/Prune message to the machines that they are events for. */
final class JoinPruneReceiver {
    private final SparseMode mode;
    private final Neighbor from;
    private final Interface on;
    private final long holdtime;
    private final List<SourceRoute> awaitingEndOfMessage = new ArrayList<>();
    private final Set<Address> joinedRps = new HashSet<>();

    /** The groups whose sources have been walked, which is done once however often the message repeats an entry. */
    private final Set<GroupRoute> walked = new HashSet<>();

    JoinPruneReceiver(SparseMode mode, Neighbor from, int holdtimeSeconds) {
        this.mode = mode;
        this.from = from;
        this.on = from.on();
        this.holdtime = Holdtime.toMillis(holdtimeSeconds);
    }

    /** Takes group sets whose upstream neighbour is us. */
    void receive(List<JoinPrune.GroupSet> sets) {
        for (JoinPrune.GroupSet set : sets) {
            for (EncodedSource source : set.joins()) {
                if (isSound(set.group(), source) && isAllowed(set.group(), source)) {
                    receiveJoin(set.group(), source);
                }
            }
            for (EncodedSource source : set.prunes()) {
                if (isSound(set.group(), source)) {
                    receivePrune(set.group(), source);
                }
            }
        }
        awaitingEndOfMessage.forEach(route -> route.rptPrunes().endOfMessage(on));
        if (!joinedRps.isEmpty()) {
            endLostAsserts();
        }
    }

    /** RFC 4601 4.6.2: "Receive Join(*,*,RP(G)) on interface I". */
    private void endLostAsserts() {
        for (Route loser : on.neighbors().assertLosers()) {
            if (loser instanceof GroupRoute && joinedRps.contains(((GroupRoute) loser).rp())) {
                ((GroupRoute) loser).asserts().receiveJoin(on);
            }
        }
    }

    /** Takes group sets sent to another router on the link. */
    void see(Neighbor to, List<JoinPrune.GroupSet> sets) {
        for (JoinPrune.GroupSet set : sets) {
            set.joins().stream()
                    .filter(source -> isSound(set.group(), source))
                    .forEach(source -> seeJoin(to, set.group(), source));
            set.prunes().stream()
                    .filter(source -> isSound(set.group(), source))
                    .forEach(source -> seePrune(to, set.group(), source));
        }
    }

    private void receiveJoin(EncodedGroup encoded, EncodedSource source) {
        if (!encoded.isSingleGroup()) {
            RpRoute route = mode.rpRoute(on, source.address());
            if (route != null) {
                route.downstream.receiveJoin(from, holdtime);
            }
            joinedRps.add(source.address());
        } else if (source.wildcard()) {
            receiveSharedJoin(encoded.address(), source.address());
        } else if (source.rpt()) {
            SourceRoute route = mode.existingSource(source.address(), encoded.address());
            if (route != null) {
                route.rptPrunes().receiveJoin(from);
            }
        } else {
            SourceRoute route = mode.source(on, source.address(), encoded.address());
            if (route != null) {
                route.downstream.receiveJoin(from, holdtime);
                route.asserts().receiveJoin(on);
            }
        }
    }

    private void receiveSharedJoin(Address address, Address rp) {
        Address ours = mode.services.rps.rp(address);
        if (ours == null || !(rp.equals(ours) || mode.services.context.config().acceptJoinsToOtherRps())) {
            drop(ours == null ? "join-without-rp" : "join-names-another-rp");
            return;
        }
        GroupRoute group = mode.group(on, address);
        if (group == null) {
            return;
        }
        group.downstream.receiveJoin(from, holdtime);
        group.asserts().receiveJoin(on);
        if (!walked.add(group)) {
            return;
        }
        for (SourceRoute route : group.prunedSources()) {
            if (route.rptPrunes().receiveSharedJoin(on)) {
                awaitingEndOfMessage.add(route);
            }
        }
    }

    private void receivePrune(EncodedGroup encoded, EncodedSource source) {
        if (source.rpt() && !source.wildcard()) {
            SourceRoute pruned = mode.source(on, source.address(), encoded.address());
            if (pruned != null) {
                pruned.rptPrunes().receivePrune(from, holdtime);
            }
            return;
        }
        TreeRoute route = existing(encoded, source);
        if (route != null) {
            route.downstream.receivePrune(from);
        }
    }

    private void seeJoin(Neighbor to, EncodedGroup encoded, EncodedSource source) {
        TreeRoute route = existing(encoded, source);
        if (route instanceof SourceRoute && source.rpt()) {
            RptUpstream triggered = ((SourceRoute) route).rptUpstream();
            if (triggered != null) {
                triggered.seeJoin(to);
            }
        } else if (route != null && route.encodedSource().address().equals(source.address())) {
            // A Join(*,G) that names another RP is dropped upstream, so it cannot stand in for ours.
            route.upstream.seeJoin(to, holdtime);
        }
    }

    private void seePrune(Neighbor to, EncodedGroup encoded, EncodedSource source) {
        TreeRoute route = existing(encoded, source);
        if (route != null) {
            route.upstream.seePrune(to);
        }
        if (route instanceof GroupRoute && walked.add((GroupRoute) route)) {
            ((GroupRoute) route).sources().forEach(each -> each.upstream.seePrune(to));
        } else if (!source.wildcard()) {
            // A source that we only inherit has no state until its Prune must be overridden.
            SourceRoute pruned = route != null || mode.takesSharedTreeFrom(to, encoded.address())
                    ? mode.source(on, source.address(), encoded.address())
                    : null;
            RptUpstream triggered = pruned == null ? null : pruned.rptUpstream();

            if (triggered != null) {
                triggered.seePrune(to);
            }
        }
    }

    private @Nullable TreeRoute existing(EncodedGroup encoded, EncodedSource source) {
        if (!encoded.isSingleGroup()) {
            return mode.rpRoute(source.address());
        }
        return source.wildcard()
                ? mode.existingGroup(encoded.address())
                : mode.existingSource(source.address(), encoded.address());
    }

    /** 4.9.5.1 and 4.8.1. A Prune(*,G) may name no RP (4.5.4). */
    private boolean isSound(EncodedGroup group, EncodedSource source) {
        boolean namesNoRp =
                source.wildcard() && group.isSingleGroup() && source.address().isUnspecified();
        if ((source.wildcard() && !source.rpt())
                || (!group.isSingleGroup() && !source.wildcard())
                || !(source.address().isUnicast() || namesNoRp)) {
            drop("bad-join-prune-entry");
            return false;
        }
        if (source.rpt() && group.isSingleGroup() && mode.services.context.isSsm(group.address())) {
            drop("shared-tree-in-ssm-range");
            return false;
        }
        return true;
    }

    /** A Join(S,G,rpt) only takes a Prune back, so the filter has no say in it. */
    private boolean isAllowed(EncodedGroup group, EncodedSource source) {
        return (source.rpt() && !source.wildcard())
                || mode.services
                        .context
                        .gate()
                        .admitsJoin(
                                on,
                                source.wildcard() ? null : source.address(),
                                group.isSingleGroup() ? group.address() : null);
    }

    private void drop(String reason) {
        mode.services.context.counters().dropped(on, reason);
    }
}
