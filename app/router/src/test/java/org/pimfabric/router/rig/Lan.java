package org.pimfabric.router.rig;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.config.InterfaceConfig;

/** One of the router's interfaces, the stations on it, and a log of what the router has sent there. */
public final class Lan {
    final Rig rig;
    private final String name;
    private final String dottedQuad;
    private final List<Station> stations = new ArrayList<>();
    private final List<Sent<?>> log = new ArrayList<>();

    Lan(Rig rig, String name, String dottedQuad) {
        this.rig = rig;
        this.name = name;
        this.dottedQuad = dottedQuad;
    }

    InterfaceConfig defaultConfig() {
        List<InterfaceAddress> own = new ArrayList<>();
        own.add(InterfaceAddress.of(address(), rig.addresses.family().bits() - 8));
        if (rig.addresses.family() == Family.IPV6) {
            own.add(InterfaceAddress.of(linkAddress(), 64));
        }
        return InterfaceConfig.builder(name, mac(), own).build();
    }

    public String name() {
        return name;
    }

    /** Returns the router's routable address here. */
    public Address address() {
        return rig.addresses.of(dottedQuad);
    }

    /** Returns the router's primary address here, which for IPv6 is link-local. */
    public Address linkAddress() {
        return rig.addresses.onLink(dottedQuad);
    }

    public Mac mac() {
        return Addresses.mac(dottedQuad);
    }

    /** Adds a PIM router, which is silent until told to say Hello. */
    public Peer peer(String address) {
        Peer peer = new Peer(this, address);
        stations.add(peer);
        return peer;
    }

    public Host host(String address) {
        Host host = new Host(this, address);
        stations.add(host);
        return host;
    }

    /** Changes the interface's configuration, live. */
    public void configure(UnaryOperator<InterfaceConfig.Builder> change) {
        List<InterfaceConfig> changed = rig.config().interfaces().stream()
                .map(each -> each.name().equals(name)
                        ? change.apply(each.toBuilder()).build()
                        : each)
                .toList();
        rig.configure(config -> config.interfaces(changed));
    }

    public void goesDown() {
        rig.act(router -> router.linkChanged(name, false));
    }

    public void comesUp() {
        rig.act(router -> router.linkChanged(name, true));
    }

    /** Returns what the router has sent here of a PIM or membership message class; IpPacket stands for the rest. */
    public <T> List<Sent<T>> sent(Class<T> type) {
        return log.stream()
                .filter(sent -> type.isInstance(sent.message()))
                .map(sent -> new Sent<>(sent.time(), sent.frame(), sent.packet(), type.cast(sent.message())))
                .toList();
    }

    public <T> List<T> messages(Class<T> type) {
        return sent(type).stream().map(Sent::message).toList();
    }

    /** Returns the multicast data that has left here, by the switch or by the router. */
    public List<IpPacket> data() {
        return messages(IpPacket.class).stream()
                .filter(packet -> packet.destination().isRoutableGroup())
                .toList();
    }

    /** Returns the Prunes that the router has addressed to itself. */
    public List<Entry> pruneEchoes() {
        return entriesTo(linkAddress(), PimType.JOIN_PRUNE);
    }

    List<Entry> entriesTo(Address upstream, PimType type) {
        return messages(JoinPrune.class).stream()
                .filter(message -> message.type() == type && message.upstream().equals(upstream))
                .flatMap(message -> Entry.in(message).stream())
                .toList();
    }

    void clearLog() {
        log.clear();
    }

    void carry(EthernetFrame frame) {
        Object message = null;
        if (frame.carriesIp()) {
            IpPacket packet = frame.ipPacket().value();
            message = read(packet);
            log.add(new Sent<>(rig.clock.now(), frame, packet, message));
        }
        for (Station station : stations) {
            if (frame.destination().isMulticast() || frame.destination().equals(station.mac())) {
                station.hear(frame, message);
            }
        }
    }

    private static Object read(IpPacket packet) {
        if (packet.isFragment()) {
            return packet;
        }
        if (packet.protocol() == IpProtocol.PIM) {
            return PimCodec.decode(packet).value();
        }
        return MembershipCodec.carriedBy(packet)
                ? MembershipCodec.decode(packet).value()
                : packet;
    }

    @Override
    public String toString() {
        return name;
    }
}
