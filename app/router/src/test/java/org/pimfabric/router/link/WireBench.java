package org.pimfabric.router.link;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Journal;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.rig.Addresses;
import org.pimfabric.router.view.CounterView;

/**
 * A link layer with no protocols above it. {@code core} is 10.0.1.1/24 and leads to 10.9.0.0/16 by {@code gateway};
 * {@code left} and {@code right} share 10.0.2.0/24.
 */
final class WireBench implements RouterOutput, Wire.Listener {
    /** Someone on one of our links. */
    record Station(Interface on, Address address, Mac mac) {}

    /** A frame that the link layer sent. */
    record Out(String interfaceName, EthernetFrame frame) {
        IpPacket packet() {
            return frame.ipPacket().value();
        }
    }

    final Family family;
    final Timers timers = new Timers(0);
    final Context context;
    final Wire wire;
    final Interface core;
    final Interface left;
    final Interface right;
    final Station gateway;
    final Station host;
    final Address remote;
    final Address group;
    /** The messages and data packets that reached the listener. */
    final List<Object> delivered = new ArrayList<>();

    private final Addresses addresses;
    private final List<Out> sent = new ArrayList<>();

    WireBench(Family family) {
        this.family = family;
        addresses = new Addresses(family);
        context = new Context(family, timers, new Random(1), new Journal(timers));
        wire = new Wire(context, this, this);
        core = add("core", "10.0.1.1", 1);
        left = add("left", "10.0.2.1", 2);
        right = add("right", "10.0.2.2", 3);
        gateway = new Station(core, address("10.0.1.9"), Mac.parse("02:00:00:00:01:09"));
        host = new Station(right, address("10.0.2.9"), Mac.parse("02:00:00:00:02:09"));
        remote = address("10.9.0.1");
        group = address("239.1.1.1");
        context.configure(RouterConfig.builder()
                .interfaces(List.of(core.config(), left.config(), right.config()))
                .routes(List.of(StaticRoute.of(addresses.prefix("10.9.0.0/16"), gateway.address())))
                .build());
    }

    private Interface add(String name, String address, int number) {
        InterfaceAddress own = InterfaceAddress.of(address(address), family.bits() - 8);
        Mac mac = Mac.parse("02:00:00:00:00:0" + number);
        return context.interfaces()
                .add(InterfaceConfig.builder(name, mac, List.of(own)).build());
    }

    Address address(String dottedQuad) {
        return addresses.of(dottedQuad);
    }

    void configure(UnaryOperator<RouterConfig.Builder> change) {
        context.configure(change.apply(context.config().toBuilder()).build());
    }

    IpPacket data(Address source, int length) {
        return UdpDatagram.of(1, 2, new byte[length - family.ipHeaderLength() - 8])
                .toPacket(source, group, 16);
    }

    void receive(Station from, IpPacket packet) {
        Mac to = packet.destination().isMulticast()
                ? Mac.forGroup(packet.destination())
                : from.on().config().mac();
        receive(from.on(), EthernetFrame.of(to, from.mac(), EthernetFrame.UNTAGGED, packet));
    }

    void receive(Interface on, EthernetFrame frame) {
        wire.receive(on, frame.toBytes(), Punt.MISSED);
    }

    /** The station sends an ARP request or a Neighbor Solicitation. */
    void asks(Station who, Address target) {
        if (family == Family.IPV4) {
            Arp request = Arp.request(who.mac(), who.address(), target);
            receive(who.on(), EthernetFrame.of(Mac.BROADCAST, who.mac(), EthernetFrame.UNTAGGED, request));
        } else {
            Ndp request = who.address().isUnspecified() ? Ndp.probe(target) : Ndp.solicitation(target, who.mac());
            receive(who, request.toPacket(who.address(), Ndp.solicitedNodeGroup(target)));
        }
    }

    /** The station sends an ARP reply or a Neighbor Advertisement. */
    void answers(Station who) {
        Mac ours = who.on().config().mac();
        if (family == Family.IPV4) {
            Arp reply = Arp.request(ours, who.on().address(), who.address()).reply(who.mac());
            receive(who.on(), EthernetFrame.of(ours, who.mac(), EthernetFrame.UNTAGGED, reply));
        } else {
            receive(
                    who,
                    Ndp.advertisement(who.address(), who.mac(), true)
                            .toPacket(who.address(), who.on().address()));
        }
    }

    /** What was sent since the last look. */
    List<Out> take() {
        List<Out> taken = List.copyOf(sent);
        sent.clear();
        return taken;
    }

    /** What was sent since the last look, with ARP and NDP in the same words. */
    List<String> takeSummaries() {
        return take().stream()
                .map(out -> out.interfaceName() + ": " + summary(out))
                .toList();
    }

    private static String summary(Out out) {
        if (out.frame().etherType() == EthernetFrame.ARP) {
            Arp arp = Arp.decode(out.frame().payload()).value();
            return arp.isRequest() ? "who has " + arp.target() : arp.sender() + " is at " + arp.senderMac();
        }
        if (Ndp.carriedBy(out.packet())) {
            Ndp ndp = Ndp.decode(out.packet()).value();
            return ndp.isSolicitation()
                    ? "who has " + ndp.target()
                    : ndp.target() + " is at " + ndp.mac().orElseThrow();
        }
        return "packet via " + out.frame().destination();
    }

    Map<String, Long> counters(CounterView.Kind kind) {
        return context.counters().view(family).stream()
                .filter(counter -> counter.kind() == kind)
                .collect(Collectors.toMap(CounterView::name, CounterView::count, Long::sum));
    }

    Map<String, Long> drops() {
        return counters(CounterView.Kind.DROPPED);
    }

    void pass(long millis) {
        timers.advanceTo(timers.now() + millis);
    }

    @Override
    public void send(String interfaceName, byte[] frame) {
        sent.add(new Out(interfaceName, EthernetFrame.decode(frame).value()));
    }

    @Override
    public void forward(SourceGroup stream, ForwardingEntry entry) {
        throw new AssertionError("the link layer programs no switch");
    }

    @Override
    public void pim(Interface on, IpPacket packet, PimMessage message) {
        delivered.add(message);
    }

    @Override
    public void membership(Interface on, IpPacket packet, MembershipMessage message) {
        delivered.add(message);
    }

    @Override
    public void data(Interface on, Mac sender, IpPacket packet, Punt punt) {
        delivered.add(packet);
    }
}
