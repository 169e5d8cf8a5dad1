package org.pimfabric.simulator.network;

import com.google.common.collect.Maps;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.router.Router;
import org.pimfabric.simulator.onos.Connection;
import org.pimfabric.simulator.onos.ModelOnos;
import org.pimfabric.southbound.reconcile.Reconciler;

/**
 * Tells the reconciler, the planner and the router what can be seen of a fabric, as the app does from ONOS's events and
 * its probes. The ports of a switch that is not connected are believed to be as they were last seen.
 */
final class Discovery {
    private final Node node;
    private final Observer observer;
    private final Wiring wiring;
    private final ModelOnos onos;
    private final Reconciler reconciler;
    private final Planner planner;
    private final Supplier<Router> router;

    /** The connection of each switch that is believed to be reachable. */
    private final Map<String, Long> connections = new HashMap<>();

    private final Set<Port> linkPortsDown = new HashSet<>();
    private final Set<Attachment> up = new HashSet<>();
    private final Set<Attachment> outOfContact = new HashSet<>();
    private boolean awaitsPunts;

    Discovery(
            Node node,
            Observer observer,
            ModelOnos onos,
            Reconciler reconciler,
            Planner planner,
            Supplier<Router> router) {
        this.node = node;
        this.observer = observer;
        this.wiring = node.wiring();
        this.onos = onos;
        this.reconciler = reconciler;
        this.planner = planner;
        this.router = router;
    }

    /** Whether every switch is connected and known to be, and no interface waits to come up. */
    boolean seesEverything() {
        return !awaitsPunts && wiring.switches().stream().allMatch(this::isVisible);
    }

    private boolean isVisible(String device) {
        Long known = connections.get(device);
        return known != null && known == onos.named(device).connection().number();
    }

    /** Notices that a switch has gone, has returned, or has done both. */
    void readConnection(String device) {
        Connection connection = onos.named(device).connection();
        if (!connection.isOpen()) {
            connections.remove(device);
            reconciler.unreachable(device);
            edgesOf(device).forEach(this::loseContact);
        } else if (!isVisible(device)) {
            connections.put(device, connection.number());
            reconciler.reachable(
                    device, ModelOnos.pipelineOf(device, node.hardware().abilities()), connection.number());
            edgesOf(device).forEach(this::regainContact);
        }
        readLinks();
        readEdges();
    }

    private List<Attachment> edgesOf(String device) {
        return node.attachments().stream()
                .filter(each -> up.contains(each) && each.edge().port().device().equals(device))
                .toList();
    }

    private void loseContact(Attachment attachment) {
        if (outOfContact.add(attachment)) {
            observer.stopsListening(attachment);
            router.get().contactLost(attachment.name());
        }
    }

    private void regainContact(Attachment attachment) {
        if (outOfContact.remove(attachment)) {
            observer.listensAgain(attachment);
        }
        router.get().contactRegained(attachment.name(), true);
    }

    void readLinks() {
        for (Port port : wiring.linkPorts()) {
            if (isVisible(port.device()) && wiring.works(port)) {
                linkPortsDown.remove(port);
            } else if (isVisible(port.device())) {
                linkPortsDown.add(port);
            }
        }
        Set<String> unreachable = new HashSet<>(wiring.switches());
        unreachable.removeAll(connections.keySet());
        planner.topologyChanged(wiring.topologyWithout(linkPortsDown)
                .withAbilities(
                        Maps.toMap(wiring.switches(), device -> node.hardware().abilities()))
                .withUnreachable(unreachable));
        // The app waits a while first. Here the next cable may fail at once, and must find its backup.
        planner.renewBackups();
    }

    /** An interface comes up only when its punts are in. */
    void readEdges() {
        awaitsPunts = false;
        for (Attachment each : node.attachments()) {
            if (each.isPlugged() == up.contains(each)
                    || !isVisible(each.edge().port().device())) {
                continue;
            }
            if (!each.isPlugged()) {
                up.remove(each);
                observer.wentDown(each);
                router.get().linkChanged(each.name(), false);
            } else if (planner.listensOn(each.edge())) {
                up.add(each);
                router.get().linkChanged(each.name(), true);
            } else {
                awaitsPunts = true;
            }
        }
    }

    boolean awaitsPunts() {
        return awaitsPunts;
    }
}
