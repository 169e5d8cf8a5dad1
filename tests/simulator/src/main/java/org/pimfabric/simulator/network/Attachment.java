package org.pimfabric.simulator.network;

import java.util.List;
import java.util.function.UnaryOperator;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.router.config.InterfaceConfig;

/** One of a router's interfaces: an edge port of its fabric, cabled to a LAN. It bears the LAN's name. */
public final class Attachment extends Station {
    private final Node node;
    private final Edge edge;
    private InterfaceConfig config;
    private boolean plugged = true;

    Attachment(Node node, Lan lan, List<Family> families, Port port, int vlan) {
        super(lan);
        this.node = node;
        List<InterfaceAddress> addresses = families.stream()
                .map(family ->
                        InterfaceAddress.of(address(family), lan.subnet(family).length()))
                .toList();
        edge = Edge.of(lan.name(), port, vlan, mac(), addresses);
        config = InterfaceConfig.builder(lan.name(), mac(), addresses).build();
    }

    public Node node() {
        return node;
    }

    public String name() {
        return edge.name();
    }

    public InterfaceConfig config() {
        return config;
    }

    /** Takes effect at the router's next start or {@link Node#reconfigure}. */
    public void configure(UnaryOperator<InterfaceConfig.Builder> change) {
        config = change.apply(config.toBuilder()).build();
    }

    public boolean isPlugged() {
        return plugged;
    }

    public boolean isUp() {
        return plugged && node.isRunning();
    }

    public void setPlugged(boolean value) {
        plugged = value;
        node.linkChanged(this);
    }

    Edge edge() {
        return edge;
    }

    @Override
    void hear(Frame frame) {
        if (isUp()) {
            node.enter(this, frame);
        }
    }

    @Override
    public String toString() {
        return node + "/" + name();
    }
}
