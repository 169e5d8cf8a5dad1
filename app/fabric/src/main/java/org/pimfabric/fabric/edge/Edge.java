package org.pimfabric.fabric.edge;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;

/** Where one of the router's interfaces is in the fabric. No two edges have the same name, or port and VLAN. */
@AutoValue
public abstract class Edge {
    public static final int UNTAGGED = Match.UNTAGGED;

    public abstract String name();

    public abstract Port port();

    /** The tag that the interface's frames carry on the wire, or {@link #UNTAGGED}. */
    public abstract int vlan();

    public abstract Mac mac();

    /** As configured. */
    public abstract List<InterfaceAddress> addresses();

    public static Edge of(String name, Port port, int vlan, Mac mac, List<InterfaceAddress> addresses) {
        return new AutoValue_Edge(name, port, vlan, mac, List.copyOf(addresses));
    }

    final List<Family> families() {
        return Stream.of(Family.values()).filter(this::runs).collect(Collectors.toList());
    }

    final boolean runs(Family family) {
        return addresses().stream().anyMatch(address -> address.family() == family);
    }
}
