package org.pimfabric.router;

import java.util.ArrayList;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.packet.pim.StateRefresh;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.dense.DenseMessages;
import org.pimfabric.router.dense.DenseMode;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.sparse.SparseMode;
import org.pimfabric.router.view.GroupMode;

/** Judges who may send each PIM message, and hands it to the protocol that it belongs to. */
final class MessageDispatcher {
    private final Services services;
    private final SparseMode sparse;
    private final DenseMessages dense;
    private final Gate gate;

    MessageDispatcher(Services services, SparseMode sparse, DenseMode denseMode) {
        this.gate = services.context.gate();
        this.services = services;
        this.sparse = sparse;
        this.dense = new DenseMessages(
                services,
                (on, stream) -> services.modeOf(stream.group()) == GroupMode.DENSE
                        ? denseMode.tree(on, stream)
                        : sparse.borderTree(on, stream));
    }

    void dispatch(Interface on, IpPacket packet, PimMessage message) {
        if (!gate.admitsPim(on)) {
            return;
        }

        switch (message.type()) {
            case HELLO:
                services.link.receive(on, packet.source(), gate.trim(on, (Hello) message));
                break;
            case REGISTER:
                sparse.receive(on, packet, (Register) message);
                break;
            case REGISTER_STOP:
                sparse.receive(on, packet, (RegisterStop) message);
                break;
            case BOOTSTRAP:
                services.rps.receive(on, packet, (Bootstrap) message);
                break;
            case CANDIDATE_RP_ADVERTISEMENT:
                services.rps.receive(on, packet, (CandidateRpAdvertisement) message);
                break;
            default:
                dispatchFromNeighbor(on, packet.source(), message);
        }
    }

    private void dispatchFromNeighbor(Interface on, Address sender, PimMessage message) {
        Neighbor from = on.neighbors().owning(sender);
        if (from == null) {
            drop(on, "not-a-neighbor");
        } else if (message instanceof Assert) {
            receive(from, (Assert) message);
        } else if (message instanceof StateRefresh) {
            StateRefresh refresh = (StateRefresh) message;
            if (admits(on, refresh.group()) && requireDense(on, refresh.group())) {
                dense.receive(from, refresh);
            }
        } else if (message.type() == PimType.JOIN_PRUNE) {
            receiveJoinPrune(from, (JoinPrune) message);
        } else {
            receiveGraftOrAck(from, (JoinPrune) message);
        }
    }

    private void receive(Neighbor from, Assert message) {
        if (!admits(from.on(), message.group())) {

            return;
        }
        if (isDense(from.on(), message.group())) {
            dense.receive(from, message);
        } else if (message.source().isUnicast() || (message.source().isUnspecified() && message.rpt())) {
            sparse.receive(from, message);
        } else {
            drop(from.on(), "bad-assert-source");
        }
    }

    private void receiveJoinPrune(Neighbor from, JoinPrune message) {
        Interface on = from.on();
        boolean toUs = isAddressedToUs(on, message);
        Neighbor to = toUs ? null : on.neighbors().owning(message.upstream());
        List<JoinPrune.GroupSet> sparseSets = new ArrayList<>();
        for (JoinPrune.GroupSet set : message.groups()) {
            boolean everyGroup = set.group().range().equals(on.family().allGroups()) && !on.facesDenseDomain();
            if (!everyGroup && !admits(on, set.group())) {
                continue;
            }
            if (everyGroup || !isDense(on, set.group().address())) {
                sparseSets.add(set);
            } else if (toUs) {
                dense.receive(from, message.holdtimeSeconds(), set);
            } else {
                dense.see(from, to == null ? message.upstream() : to.address(), set);
            }
        }
        if (toUs || to != null) {
            sparse.receive(from, to, message.holdtimeSeconds(), sparseSets);
        }
    }

    private void receiveGraftOrAck(Neighbor from, JoinPrune message) {
        Interface on = from.on();
        List<JoinPrune.GroupSet> sets = new ArrayList<>(message.groups());
        sets.removeIf(
                set -> !admits(on, set.group()) || !requireDense(on, set.group().address()));
        if (message.type() == PimType.GRAFT_ACK) {
            sets.forEach(set -> dense.receiveGraftAck(from, set));
        } else if (!isAddressedToUs(on, message)) {
            drop(on, "graft-for-another-router");
        } else if (!sets.isEmpty()) {
            dense.receiveGraft(from, sets);
        }
    }

    /** RFC 7761 4.5.1: on a link of two routers, an upstream neighbour of all zeros means us. */
    private static boolean isAddressedToUs(Interface on, JoinPrune message) {
        return on.hasAddress(message.upstream())
                || (message.upstream().isUnspecified() && on.neighbors().count() == 1);
    }

    private boolean admits(Interface on, EncodedGroup group) {
        if (group.bidirectional()) {
            return drop(on, "bidirectional-group");
        }
        return group.isSingleGroup() ? admits(on, group.address()) : drop(on, "group-range");
    }

    private boolean admits(Interface on, Address group) {
        if (!group.isRoutableGroup()) {
            return drop(on, "link-scope-group");
        }
        return gate.admitsGroup(on, group);
    }

    private boolean isDense(Interface on, Address group) {
        return on.facesDenseDomain() || services.modeOf(group) == GroupMode.DENSE;
    }

    private boolean requireDense(Interface on, Address group) {
        return isDense(on, group) || drop(on, "not-a-dense-group");
    }

    /** Returns false, as the message is not admitted. */
    private boolean drop(Interface on, String reason) {
        services.context.counters().dropped(on, reason);
        return false;
    }
}
