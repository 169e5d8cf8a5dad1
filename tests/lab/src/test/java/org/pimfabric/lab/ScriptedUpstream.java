package org.pimfabric.lab;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;

/**
 * A router between one source's LAN and the fabric that, unlike FRR, never drops a packet. Whatever a receiver misses
 * behind it, the fabric has lost.
 */
final class ScriptedUpstream {
    /** Which copy of a packet leaves first while it is both registered and forwarded. */
    enum Order {
        REGISTER_FIRST,
        NATIVE_FIRST
    }

    private final Peer peer;
    private final Edge edge;
    private final Set<Address> sourceTrees = new HashSet<>();
    private final Set<Address> sharedTrees = new HashSet<>();
    private final Set<Address> prunedOffSharedTrees = new HashSet<>();
    private final Map<Address, Order> registering = new HashMap<>();

    ScriptedUpstream(Lab lab, Lan sources, Edge edge, String address) {
        this.peer = lab.peer(edge.name() + "-router", edge, address);
        this.edge = edge;
        sources.watch(this::forward);
        edge.lan().watch(this::hear);
    }

    Peer peer() {
        return peer;
    }

    /** Registers the group's packets to the fabric until it says stop. */
    synchronized void registers(String group, Order order) {
        registering.put(Address.parse(group), order);
    }

    private synchronized void forward(Frame frame) {
        if (frame.protocol() != Frame.UDP) {
            return;
        }
        IpPacket packet = frame.packet().orElseThrow().decremented();
        Address group = packet.destination();
        if (registering.get(group) == Order.REGISTER_FIRST) {
            peer.sends(Register.of(packet), edge.address(), edge);
        }
        if (sourceTrees.contains(group) || (sharedTrees.contains(group) && !prunedOffSharedTrees.contains(group))) {
            peer.sends(packet);
        }
        if (registering.get(group) == Order.NATIVE_FIRST) {
            peer.sends(Register.of(packet), edge.address(), edge);
        }
    }

    private synchronized void hear(Frame frame) {
        frame.pim(RegisterStop.class).ifPresent(stop -> registering.remove(stop.group()));
        frame.pim(JoinPrune.class).ifPresent(message -> message.groups().forEach(this::apply));
    }

    private void apply(JoinPrune.GroupSet set) {
        Address group = set.group().address();
        for (EncodedSource join : set.joins()) {
            if (join.rpt()) {
                prunedOffSharedTrees.remove(group);
            }
            (join.rpt() ? sharedTrees : sourceTrees).add(group);
        }
        for (EncodedSource prune : set.prunes()) {
            if (prune.rpt() && !prune.wildcard()) {
                prunedOffSharedTrees.add(group);
            } else {
                (prune.wildcard() ? sharedTrees : sourceTrees).remove(group);
            }
        }
    }
}
