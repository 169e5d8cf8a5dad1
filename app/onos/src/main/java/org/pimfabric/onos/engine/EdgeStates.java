package org.pimfabric.onos.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.router.Router;
import org.pimfabric.southbound.topology.Network;

/** Tells the router which of its interfaces are up, and on which of those it cannot listen for now. */
final class EdgeStates {
    private static final class Up {
        final Edge edge;
        boolean inContact = true;

        /** The connection of its switch over which it was last heard. */
        @Nullable
        Long connection;

        Up(Edge edge, @Nullable Long connection) {
            this.edge = edge;
            this.connection = connection;
        }
    }

    private final Supplier<Router> router;
    private final Map<String, Up> up = new LinkedHashMap<>();

    EdgeStates(Supplier<Router> router) {
        this.router = router;
    }

    void lower(Predicate<Edge> which) {
        for (Up each : List.copyOf(up.values())) {
            if (which.test(each.edge)) {
                up.remove(each.edge.name());
                router.get().linkChanged(each.edge.name(), false);
            }
        }
    }

    boolean isUp(Edge edge) {
        return up.containsKey(edge.name());
    }

    /** {@code takingOver} means that the hosts and neighbors there have been talking to nobody for a while. */
    void raise(Edge edge, Network network, boolean takingOver) {
        Up raised = new Up(
                edge, takingOver ? null : network.connections().get(edge.port().device()));
        up.put(edge.name(), raised);
        router.get().linkChanged(edge.name(), true);
        followContact(raised, network);
    }

    void follow(Network network) {
        lower(edge -> !network.portsUp().contains(edge.port()));
        up.values().forEach(each -> followContact(each, network));
    }

    /** While a connection lasts, packets are only late. Between two connections they are lost. */
    private void followContact(Up each, Network network) {
        Long connection = network.connections().get(each.edge.port().device());
        if (connection == null && each.inContact) {
            router.get().contactLost(each.edge.name());
        } else if (connection != null && !(each.inContact && connection.equals(each.connection))) {
            router.get().contactRegained(each.edge.name(), !connection.equals(each.connection));
            each.connection = connection;
        }
        each.inContact = connection != null;
    }
}
