package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;

/** A broadcast segment with one subnet of each family. In rough weather each station loses frames on its own. */
public final class Lan {
    private final Network network;
    private final String name;
    private final int number;
    private final long delay;
    private final Map<Family, Prefix> subnets = new EnumMap<>(Family.class);
    private final BitSet hostNumbers = new BitSet();
    final List<Attachment> routers = new ArrayList<>();
    final List<Host> hosts = new ArrayList<>();
    private int cost = 10;
    private long arrival;

    Lan(Network network, String name, int number) {
        this.network = network;
        this.name = name;
        this.number = number;
        this.delay = network.random().nextLong(1, 6);
    }

    public String name() {
        return name;
    }

    public List<Attachment> routers() {
        return List.copyOf(routers);
    }

    public List<Host> hosts() {
        return List.copyOf(hosts);
    }

    /** Returns what unicast routing counts for crossing it. */
    public int cost() {
        return cost;
    }

    /** Takes effect at each router's next {@link Node#reconfigure}. */
    public Lan costs(int value) {
        cost = value;
        return this;
    }

    public Prefix subnet(Family family) {
        return subnets.computeIfAbsent(
                family, unknown -> Prefix.of(address(family, 0), family == Family.IPV4 ? 24 : 64));
    }

    int number() {
        return number;
    }

    Address address(Family family, int host) {
        return Address.parse(
                family == Family.IPV4 ? "10.0." + number + "." + host : "2001:db8:" + number + "::" + host);
    }

    /** Numbers are drawn at random, because they decide who is DR and querier and who wins a tied Assert. */
    int freeHostNumber() {
        int host = hostNumbers.nextClearBit(network.random().nextInt(1, 200));
        hostNumbers.set(host);
        return host;
    }

    void carry(Station from, Frame frame) {
        network.sent(from, frame);
        IpPacket data = frame.data();
        if (data != null) {
            network.census().carried(data, from);
        }
        // Frames keep their order, but no two take just as long: a race must not repeat itself for ever.
        arrival = Math.max(arrival, network.now() + delay + network.random().nextLong(delay + 1));
        routers.forEach(to -> deliver(from, to, frame));
        for (Host to : hosts) {
            if (to.listensTo(frame)) {
                deliver(from, to, frame);
            }
        }
    }

    private void deliver(Station from, Station to, Frame frame) {
        if (to == from
                || !(frame.destination().isMulticast() || frame.destination().equals(to.mac()))) {
            return;
        }
        Weather weather = network.weather();
        if (weather.loses(network.random())) {
            network.trace(to, () -> "misses " + frame);
        } else {
            network.scheduler()
                    .after(arrival - network.now() + weather.extraDelay(network.random()), () -> to.hear(frame));
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
