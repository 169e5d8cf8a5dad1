package org.pimfabric.diagnosis;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.diagnosis.explain.ShortfallText;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.tree.Shortfall;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.NeighborView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RouterView;

/** Switches, links and trees as JSON. */
final class FabricRows {
    private FabricRows() {}

    static ObjectNode edge(Edge edge) {
        return Json.object()
                .put("name", edge.name())
                .put("device", edge.port().device())
                .put("port", edge.port().number())
                .put("vlan", edge.vlan() == Edge.UNTAGGED ? null : Integer.valueOf(edge.vlan()));
    }

    static ObjectNode topology(RouterView router, FabricView fabric) {
        Set<String> up = router.interfaces().stream()
                .filter(InterfaceView::up)
                .map(each -> each.config().name())
                .collect(Collectors.toSet());
        List<NeighborView> neighbors = router.neighbors();
        Map<Port, PortLoad> loads =
                fabric.loads().stream().collect(Collectors.toMap(PortLoad::port, Function.identity()));
        ObjectNode topology = Json.object();
        topology.set("switches", Json.array(fabric.switches(), view -> switchRow(view, fabric.topology())));
        topology.set(
                "unusedSwitches",
                Json.array(
                        fabric.unusedSwitches(),
                        unused -> Json.object()
                                .put("device", unused.device())
                                .put("name", unused.name())
                                .put("reason", unused.reason())));
        topology.set(
                "links",
                Json.array(
                        fabric.topology().links(),
                        link -> loaded(link(link), loads.get(link.from()))
                                .put("suspected", fabric.topology().suspected().contains(link))));
        topology.set("interfaces", Json.array(fabric.edges(), edge -> {
            ObjectNode row = loaded(edge(edge), loads.get(edge.port())).put("up", up.contains(edge.name()));
            row.set("addresses", Json.texts(edge.addresses()));
            ArrayNode here = row.putArray("neighbors");
            neighbors.stream()
                    .filter(each -> each.interfaceName().equals(edge.name()))
                    .forEach(each -> here.add(each.address().toString()));
            return row;
        }));
        return topology;
    }

    private static ObjectNode switchRow(SwitchView view, Topology topology) {
        ObjectNode row = Json.object()
                .put("device", view.device())
                .put("name", view.name())
                .put("reachable", !topology.unreachable().contains(view.device()))
                .put("driver", view.driver())
                .put("pipeline", view.pipeline());
        ArrayNode lacks = row.putArray("lacks");
        view.lacks().keySet().forEach(ability -> lacks.add(ability.word()));
        ArrayNode problems = row.putArray("problems");
        SwitchProblems.of(view).forEach(problem -> problems.add(problem.get("message")));
        return row.put("flows", view.flows()).put("groups", view.groups()).put("meters", view.meters());
    }

    static ObjectNode tree(TreeView tree, RouteView route, Edges edges) {
        ObjectNode row = Json.object()
                .put("source", tree.stream().source().toString())
                .put("group", tree.stream().group().toString())
                .put("kind", Json.word(tree.entry().tree()))
                .putNull("ingress");
        String iif = tree.entry().iif();
        Edge ingress = iif == null ? null : edges.named(iif);
        if (ingress != null) {
            row.set("ingress", end(ingress));
        }
        Set<String> reached = new TreeSet<>();
        List<Link> links = new ArrayList<>();
        for (TreeView.Rule rule : tree.rules()) {
            reached.addAll(rule.exits());
            links.addAll(rule.links());
        }
        ArrayNode egress = row.putArray("egress");
        for (String name : oifs(tree)) {
            Edge edge = edges.named(name);
            if (edge != null) {
                ObjectNode exit =
                        end(edge).put("reached", reached.contains(name)).put("refusedBecause", refusal(tree, name));
                ArrayNode lost = exit.putArray("goesWithout");
                shortfalls(tree, name)
                        .filter(each -> each.cause().delivers)
                        .map(ShortfallText::of)
                        .forEach(lost::add);
                egress.add(exit);
            }
        }
        row.set("links", Json.array(links, FabricRows::link));
        row.set("backups", Json.array(tree.detours().entrySet(), detour -> {
            ObjectNode backup = Json.object();
            backup.set("protects", link(detour.getKey()));
            backup.set("links", Json.array(detour.getValue(), FabricRows::link));
            return backup;
        }));
        row.set("switches", Json.array(tree.rules(), rule -> rule(rule, edges)));
        boolean installed = !tree.rules().isEmpty()
                && tree.rules().stream().allMatch(rule -> rule.status() == FlowStatus.INSTALLED);
        return row.put("installed", installed)
                .put("bookedBitsPerSecond", 1000 * tree.kilobitsPerSecond())
                .put("packetsPerSecond", route.packetsPerSecond())
                .put("bitsPerSecond", route.bitsPerSecond());
    }

    private static ObjectNode loaded(ObjectNode row, @Nullable PortLoad load) {
        Long capacity = load == null ? null : load.capacity();
        return row.put("capacityBitsPerSecond", capacity == null ? null : Long.valueOf(1000 * capacity))
                .put("bookedBitsPerSecond", load == null ? 0 : 1000 * load.booked());
    }

    private static @Nullable String refusal(TreeView tree, String interfaceName) {
        return tree.refusals().stream()
                .filter(each -> each.interfaceName().equals(interfaceName))
                .map(TreeView.Refusal::load)
                .map(load ->
                        load.port() + " is full: " + load.booked() + " of " + load.capacity() + " kbit/s are booked")
                .findFirst()
                .or(() -> shortfalls(tree, interfaceName)
                        .filter(each -> !each.cause().delivers)
                        .map(ShortfallText::of)
                        .findFirst())
                .orElse(null);
    }

    private static Stream<Shortfall> shortfalls(TreeView tree, String interfaceName) {
        return tree.shortfalls().stream().filter(each -> each.interfaceName().equals(interfaceName));
    }

    static List<String> oifs(TreeView tree) {
        List<String> oifs = new ArrayList<>(tree.entry().routed());
        oifs.addAll(tree.entry().bridged());
        return oifs;
    }

    private static ObjectNode rule(TreeView.Rule rule, Edges edges) {
        Set<Long> ports = new TreeSet<>();
        rule.links().forEach(link -> ports.add(link.from().number()));
        for (String exit : rule.exits()) {
            Edge edge = edges.named(exit);
            if (edge != null) {
                ports.add(edge.port().number());
            }
        }
        ObjectNode row = Json.object()
                .put("device", rule.in().device())
                .put("inPort", rule.in().number());
        ArrayNode outPorts = row.putArray("outPorts");
        ports.forEach(outPorts::add);
        row.put("installed", rule.status() == FlowStatus.INSTALLED).putNull("problem");
        if (rule.status() == FlowStatus.PENDING) {
            row.put("problem", "not yet confirmed");
        } else if (rule.status() == FlowStatus.ACCEPTED) {
            row.put("problem", "not yet read back");
        } else if (rule.status() == FlowStatus.FAILED) {
            row.put("problem", Objects.requireNonNullElse(rule.refusal(), "refused or unanswered"));
        }
        return row;
    }

    private static ObjectNode end(Edge edge) {
        ObjectNode end = Json.object().put("interface", edge.name());
        end.setAll(place(edge.port()));
        return end;
    }

    private static ObjectNode link(Link link) {
        ObjectNode row = Json.object();
        row.set("from", place(link.from()));
        row.set("to", place(link.to()));
        return row;
    }

    private static ObjectNode place(Port port) {
        return Json.object().put("device", port.device()).put("port", port.number());
    }
}
