package org.pimfabric.router;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Quotas;
import org.pimfabric.router.dense.DenseMode;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.sparse.SparseMode;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.LimitView;

/** Applies the limits on routes, before a message or a packet makes one. */
final class Admission {
    private final Services services;
    private final Quotas quotas;
    private final SparseMode sparse;
    private final DenseMode dense;

    Admission(Services services, SparseMode sparse, DenseMode dense) {
        this.services = services;
        this.quotas = services.context.quotas();
        this.sparse = sparse;
        this.dense = dense;
    }

    boolean admitsRoute(Interface on, Address source, Address group) {
        return holds(source, group) || quotas.admits(LimitView.Kind.ROUTES, on);
    }

    /** A sender of junk cannot crowd out, even on its own link, a stream that receivers are waiting for. */
    boolean admitsStream(Interface on, Address source, Address group) {
        if (holds(source, group)) {
            return true;
        }
        boolean awaited = !services.membership
                .include(group)
                .union(sparse.sharedJoins(group))
                .without(on)
                .isEmpty();
        return quotas.admits(LimitView.Kind.ROUTES, on)
                && (awaited || quotas.admits(LimitView.Kind.UNWANTED_STREAMS, on));
    }

    /** Returns a message's group sets without the entries that would make routes for which there is no room. */
    List<JoinPrune.GroupSet> withinLimits(Interface on, List<JoinPrune.GroupSet> sets) {
        int room = quotas.room(LimitView.Kind.ROUTES, on);
        if (sets.stream()
                        .mapToInt(set -> set.joins().size() + set.prunes().size())
                        .sum()
                <= room) {
            return sets;
        }
        Sieve sieve = new Sieve(on, room);
        return sets.stream().map(sieve::sift).collect(Collectors.toList());
    }

    private boolean holds(Address source, Address group) {
        return sparse.holds(source, group) || dense.holds(source, group);
    }

    /** Hands out the room that is left to the entries of one message. */
    private final class Sieve {
        private final Interface on;
        private int room;

        Sieve(Interface on, int room) {
            this.on = on;
            this.room = room;
        }

        JoinPrune.GroupSet sift(JoinPrune.GroupSet set) {
            // In dense mode it is a Prune that makes state, and in sparse mode a Join, or a Prune off the shared tree.
            boolean border = on.facesDenseDomain();
            boolean flooded = services.modeOf(set.group().address()) == GroupMode.DENSE;
            List<EncodedSource> joins = new ArrayList<>(set.joins());
            List<EncodedSource> prunes = new ArrayList<>(set.prunes());
            joins.removeIf(source -> !flooded && !isRptEntry(source) && !fits(set.group(), source));
            prunes.removeIf(source -> (flooded || border || isRptEntry(source)) && !fits(set.group(), source));
            return JoinPrune.GroupSet.of(set.group(), joins, prunes);
        }

        private boolean isRptEntry(EncodedSource source) {
            return source.rpt() && !source.wildcard();
        }

        private boolean isKnown(EncodedGroup group, EncodedSource source) {
            if (!source.wildcard()) {
                return holds(source.address(), group.address());
            }
            return group.isSingleGroup() ? sparse.holds(null, group.address()) : sparse.holdsRp(source.address());
        }

        private boolean fits(EncodedGroup group, EncodedSource source) {
            if (isKnown(group, source) || room-- > 0) {
                return true;
            }
            quotas.refuse(LimitView.Kind.ROUTES, on);
            return false;
        }
    }
}
