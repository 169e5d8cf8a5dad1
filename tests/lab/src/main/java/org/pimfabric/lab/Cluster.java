package org.pimfabric.lab;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.Namespace;

/** Three controllers for one fabric, each in a namespace of its own, on a LAN of their own. */
public final class Cluster {
    private static final List<String> ADDRESSES = List.of("198.19.255.1", "198.19.255.2", "198.19.255.3");

    private final Fabric fabric;
    private final Map<String, Controller> nodes = new LinkedHashMap<>();

    private final Map<Controller, String> bridgePorts = new HashMap<>();

    /** Starts to boot. */
    Cluster(Lab lab, Fabric fabric) {
        this.fabric = fabric;
        String bridge = lab.devices().bridge();
        for (String address : ADDRESSES) {
            Namespace namespace = Namespace.create(Devices.newName("node"));
            Devices.Cable cable = lab.devices().cable();
            Command.line("ip link set " + cable.near() + " master " + bridge);
            Command.line("ip link set " + cable.far() + " netns " + namespace.name());
            namespace.run("ip address add " + address + "/24 dev " + cable.far());
            namespace.run("ip link set " + cable.far() + " up");
            Controller node = new Controller(
                    Site.project(),
                    lab.file(address),
                    fabric.netcfg(),
                    namespace,
                    List.of("--node", address, "--cluster", String.join(",", ADDRESSES)));
            lab.onCloseLast(node::stop);
            nodes.put(address, node);
            bridgePorts.put(node, cable.near());
        }
    }

    /** Every switch connects to every node. */
    void connect() {
        List<Controller> all = running();
        nodes.values().forEach(Controller::awaitReady);
        fabric.start(all.get(0));
        for (Controller other : all.subList(1, all.size())) {
            fabric.switches().forEach(each -> each.connect(other.namespace()));
        }
    }

    public List<Controller> running() {
        return nodes.values().stream().filter(Controller::isRunning).toList();
    }

    /** An isolated node hears no other, and no link goes down to tell it so. The switches still reach it. */
    public void setIsolated(Controller node, boolean isolated) {
        Command.line("bridge link set dev " + bridgePorts.get(node) + " state " + (isolated ? 0 : 3));
    }

    /** The node that runs the protocol. */
    public Controller leader() {
        return leaderKnownTo(running().get(0));
    }

    public Controller leaderKnownTo(Controller node) {
        String leader =
                node.get("/onos/pimfabric/v1/status").at("/cluster/leader").asText();
        return Objects.requireNonNull(nodes.get(leader), () -> "no node is '" + leader + "'");
    }
}
