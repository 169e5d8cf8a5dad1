package org.pimfabric.lab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.MulticastSocket;
import org.pimfabric.lab.os.Namespace;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;

/** A Linux network stack with one interface, eth0. It has no process of its own: the lab's threads hold its sockets. */
public final class Host {
    private final Lab lab;
    private final String name;
    private final Lan lan;
    private final List<InterfaceAddress> addresses;
    private final String mac = Devices.newMac();
    private final Namespace namespace = Namespace.create(Devices.newName("host"));
    private final int device;

    Host(Lab lab, String name, Lan lan, List<InterfaceAddress> addresses) {
        this.lab = lab;
        this.name = name;
        this.lan = lan;
        this.addresses = addresses;
        lab.onCloseLast(namespace::delete);
        boolean ipv6 = addresses.stream().anyMatch(address -> address.family() == Family.IPV6);
        namespace.set("ipv6/conf/default/disable_ipv6", ipv6 ? 0 : 1);
        namespace.set("ipv6/conf/default/accept_dad", 0);
        namespace.set("ipv4/conf/all/rp_filter", 0);
        namespace.set("ipv4/conf/default/rp_filter", 0);
        namespace.set("ipv4/igmp_max_memberships", 1000);
        Command.line("ip link set %s netns %s name eth0 address %s up"
                .formatted(lab.devices().cableInto(lan), namespace.name(), mac));
        // Open vSwitch's userspace datapath does not finish the checksums that a veth leaves undone.
        run("ethtool -K eth0 tx off");
        addresses.forEach(address -> run("ip address add " + address + " dev eth0"));
        device = Integer.parseInt(run("ip -oneline link show eth0").split(":", 2)[0]);
    }

    public String name() {
        return name;
    }

    public Lan lan() {
        return lan;
    }

    public String mac() {
        return mac;
    }

    /** The host's first address. */
    public String address() {
        return addresses.get(0).address().toString();
    }

    /** The host's routable address in the family of the given one. */
    public String addressFor(String group) {
        Family family = Address.parse(group).family();
        return addresses.stream()
                .filter(address ->
                        address.family() == family && !address.address().isLinkLocal())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(name + " has no " + family + " address"))
                .address()
                .toString();
    }

    /** Forces version 1, 2 or 3; with 0 the host follows the querier. */
    public Host speaksIgmp(int version) {
        namespace.set("ipv4/conf/eth0/force_igmp_version", version);
        return this;
    }

    /** Forces version 1 or 2; with 0 the host follows the querier. */
    public Host speaksMld(int version) {
        namespace.set("ipv6/conf/eth0/force_mld_version", version);
        return this;
    }

    /** Joins the group for any source. */
    public Receiver joins(String group) {
        MulticastSocket socket = listeningTo(group);
        socket.join();
        return receiver(socket);
    }

    public Receiver joins(String source, String group) {
        MulticastSocket socket = listeningTo(group);
        socket.join(source);
        return receiver(socket);
    }

    public Receiver joins(Host source, String group) {
        return joins(source.addressFor(group), group);
    }

    public DataStream streams(String group) {
        return streams(group, DataStream.Shape.USUAL);
    }

    public DataStream streams(String group, DataStream.Shape shape) {
        DataStream stream = new DataStream(socket(group), addressFor(group), group, shape);
        lab.onClose(stream::stop);
        return stream;
    }

    /** How many frames of any kind the host's interface has received. */
    public long framesReceived() {
        String table = namespace.inside(() -> Files.readString(Path.of("/proc/thread-self/net/dev")));
        return Long.parseLong(table.substring(table.indexOf("eth0:")).split("[:\\s]+", 4)[2]);
    }

    /** Runs a program on the host and returns its output. Single spaces separate the words. */
    public String run(String command) {
        return namespace.run(command);
    }

    private MulticastSocket socket(String group) {
        return new MulticastSocket(namespace, device, group, DataStream.PORT);
    }

    private MulticastSocket listeningTo(String group) {
        MulticastSocket socket = socket(group);
        socket.listen();
        return socket;
    }

    private Receiver receiver(MulticastSocket socket) {
        Receiver receiver = new Receiver(this, socket);
        lab.onClose(receiver::leaves);
        return receiver;
    }
}
