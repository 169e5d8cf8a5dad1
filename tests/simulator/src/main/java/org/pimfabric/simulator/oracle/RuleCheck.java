package org.pimfabric.simulator.oracle;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.NeighborView;
import org.pimfabric.router.view.RouterView;
import org.pimfabric.simulator.network.Attachment;
import org.pimfabric.simulator.network.Frame;
import org.pimfabric.simulator.network.Network;
import org.pimfabric.simulator.network.Node;
import org.pimfabric.simulator.network.Observer;
import org.pimfabric.simulator.network.Violation;

/**
 * After each step of a router, tries a packet of every stream on each of its interfaces. The switches must either
 * leave the packet to the router, or forward it just as the RFC does and show it to the router if it would change
 * any state.
 */
public final class RuleCheck implements Observer {
    /** J/P_Override_Interval, as no simulated router changes the defaults that it is made of. */
    private static final long OVERRIDE_INTERVAL = 3_000;

    /** What the rules do with a stream on each interface, for as long as they stay as they are. */
    private record Probes(long version, Map<SourceGroup, Map<Attachment, Node.Treatment>> byStream) {}

    private final Network network;
    private final Map<Attachment, JoinLedger> ledgers = new HashMap<>();
    private final Map<Node, Probes> probes = new HashMap<>();
    private long comparisons;

    public RuleCheck(Network network) {
        this.network = network;
    }

    /** Returns how many times a rule has been held against the RFC. */
    public long comparisons() {
        return comparisons;
    }

    @Override
    public void receives(Attachment on, Frame frame) {
        IpPacket packet = frame.packet();
        if (packet == null || !(frame.message() instanceof JoinPrune message) || message.type() != PimType.JOIN_PRUNE) {
            return;
        }
        RouterView router = on.node().view();
        List<Address> neighbors = router.neighbors().stream()
                .filter(each -> each.interfaceName().equals(on.name()))
                .map(NeighborView::address)
                .filter(address -> address.family() == packet.family())
                .toList();
        if (message.upstream().equals(on.linkAddress(packet.family())) && neighbors.contains(packet.source())) {
            ledgerOf(on).receive(message, router, network.now(), neighbors.size() > 1 ? OVERRIDE_INTERVAL : 0);
        }
    }

    @Override
    public void wentDown(Attachment attachment) {
        ledgers.remove(attachment);
    }

    @Override
    public void stopsListening(Attachment on) {
        ledgerOf(on).stopClock(network.now());
    }

    @Override
    public void listensAgain(Attachment on) {
        ledgerOf(on).startClock(network.now());
    }

    @Override
    public void settled(Node node) {
        List<InterfaceView> interfaces = null;
        for (SourceGroup stream : network.streams()) {
            Map<Attachment, Node.Treatment> treatments = treatmentsOf(node, stream);
            if (treatments.isEmpty()) {
                continue;
            }
            interfaces = interfaces != null ? interfaces : node.view().interfaces();
            Function<String, Verdict> rfc = rulesFor(node, interfaces, stream);
            for (Attachment in : node.attachments()) {
                Node.Treatment actual = treatments.get(in);
                if (actual != null && in.isUp()) {
                    compare(in, stream, actual, rfc.apply(in.name()));
                }
            }
        }
    }

    private void compare(Attachment in, SourceGroup stream, Node.Treatment actual, Verdict wanted) {
        comparisons++;
        if (!actual.exits().equals(wanted.oiflist())) {
            throw new Violation("the rules send " + stream + " from " + in + " to " + actual.exits()
                    + ", and the RFC to " + wanted.oiflist());
        }
        if (wanted.consequence() != null && actual.punt() == null) {
            throw new Violation("a packet of " + stream + " at " + in + " must " + wanted.consequence()
                    + ", but the rules keep it from the router");
        }
    }

    private Function<String, Verdict> rulesFor(Node node, List<InterfaceView> interfaces, SourceGroup stream) {
        RouterView router = node.view();
        Family family = stream.group().family();
        List<InterfaceView> up = interfaces.stream()
                .filter(each -> each.up() && each.addresses().get(0).family() == family)
                .toList();
        Facts facts = new Facts(router, up, stream);
        if (router.modeOf(stream.group()) == GroupMode.DENSE) {
            return new DenseRules(facts)::onData;
        }
        return new SparseRules(facts, name -> ledgerOf(node.named(name)), network.now())::onData;
    }

    /** Leaves out the interfaces on which the switches leave the packet wholly to the router. */
    private Map<Attachment, Node.Treatment> treatmentsOf(Node node, SourceGroup stream) {
        long version = node.rulesVersion();
        Probes known = probes.compute(
                node,
                (same, old) -> old != null && old.version() == version ? old : new Probes(version, new HashMap<>()));
        return known.byStream().computeIfAbsent(stream, unknown -> {
            IpPacket probe = UdpDatagram.of(1, 1, new byte[4]).toPacket(stream.source(), stream.group(), 2);
            Map<Attachment, Node.Treatment> treatments = new HashMap<>();
            for (Attachment in : node.attachments()) {
                Node.Treatment treatment = node.treatmentOf(in, probe);
                if (treatment.punt() != Punt.MISSED || !treatment.exits().isEmpty()) {
                    treatments.put(in, treatment);
                }
            }
            return treatments;
        });
    }

    private JoinLedger ledgerOf(Attachment on) {
        return ledgers.computeIfAbsent(on, unused -> new JoinLedger());
    }
}
