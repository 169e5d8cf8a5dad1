package org.pimfabric.lab;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;

/** A PIM router that says only what the scenario tells it to. A host's kernel answers ARP and NDP for it. */
public final class Peer {
    private static final int FOREVER = 0xffff;

    private final Host host;

    Peer(Host host) {
        this.host = host;
    }

    /** Where its messages come from: its first address, which for IPv6 should be link-local. */
    public String address() {
        return host.address();
    }

    public String mac() {
        return host.mac();
    }

    public Lan lan() {
        return host.lan();
    }

    /** Becomes a neighbour for good, with the lowest DR priority. */
    public Peer saysHello() {
        return sends(Hello.builder()
                .holdtimeSeconds(FOREVER)
                .drPriority(0)
                .generationId(1)
                .build());
    }

    public Peer joins(String source, String group, String upstream) {
        return sends(upstream, GroupSet.joining(Address.parse(group), EncodedSource.sourceTree(Address.parse(source))));
    }

    public Peer prunes(String source, String group, String upstream) {
        return sends(upstream, GroupSet.pruning(Address.parse(group), EncodedSource.sourceTree(Address.parse(source))));
    }

    /** Sends a Join/Prune message. */
    public Peer sends(String upstream, GroupSet... groups) {
        return sends(JoinPrune.of(Address.parse(upstream), FOREVER, List.of(groups)));
    }

    /** Sends to ALL-PIM-ROUTERS. */
    public Peer sends(PimMessage message) {
        return sends(PimCodec.encode(message, Address.parse(address())));
    }

    /** Sends any multicast packet from the peer's MAC address. */
    public Peer sends(IpPacket packet) {
        return sends(packet, Mac.forGroup(packet.destination()));
    }

    /** Sends a unicast message whose next hop is the fabric. */
    public Peer sends(PimMessage message, String destination, Edge nextHop) {
        IpPacket packet =
                PimCodec.encode(message, Address.parse(host.addressFor(destination)), Address.parse(destination));
        return sends(packet, Mac.parse(nextHop.mac()));
    }

    public Peer sends(IpPacket packet, Mac destination) {
        lan().inject(EthernetFrame.of(destination, Mac.parse(mac()), EthernetFrame.UNTAGGED, packet)
                .toBytes());
        return this;
    }

    /** The messages of one kind that others have sent on the LAN. */
    public <M extends PimMessage> List<M> heard(Class<M> kind) {
        return lan().frames().stream()
                .filter(frame -> !frame.sourceMac().equals(mac()))
                .flatMap(frame -> frame.pim(kind).stream())
                .toList();
    }

    /** Waits until such a message has been heard, and returns the first. */
    public <M extends PimMessage> M awaits(Class<M> kind, Predicate<M> wanted) {
        Wait.until(
                host.name() + " hears the expected " + kind.getSimpleName(),
                () -> find(kind, wanted).isPresent());
        return find(kind, wanted).orElseThrow();
    }

    private <M extends PimMessage> Optional<M> find(Class<M> kind, Predicate<M> wanted) {
        return heard(kind).stream().filter(wanted).findFirst();
    }
}
