package org.pimfabric.diagnosis;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.UnusedSwitch;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.tree.RoomView;

/** What the switches lack, refuse or have no room for, in sentences that name them. */
final class SwitchProblems {
    private SwitchProblems() {}

    static ArrayNode of(FabricView fabric) {
        ArrayNode problems = Json.object().arrayNode();
        Set<String> withEdges = fabric.edges().stream()
                .map(edge -> edge.port().device())
                .collect(Collectors.toCollection(TreeSet::new));
        for (String device : withEdges) {
            if (!SwitchPolicy.isOpenFlow(device)) {
                problems.add(row("unused", device, null, " is not an OpenFlow switch, and cannot be used."));
            }
        }
        for (UnusedSwitch unused : fabric.unusedSwitches()) {
            if (unused.isFault() || withEdges.contains(unused.device())) {
                problems.add(row(
                        "unused", unused.device(), unused.name(), " is not used, because " + unused.reason() + "."));
            }
        }
        fabric.switches().forEach(view -> problems.addAll(of(view)));
        RoomView room = fabric.room();
        if (room.waiting() > 0) {
            problems.addObject()
                    .put("kind", "full")
                    .putNull("device")
                    .putNull("name")
                    .put(
                            "message",
                            "The controller holds " + room.flows() + " of at most " + room.maxFlows()
                                    + " flows for streams, and " + count(room.waiting(), "stream") + " must wait.");
        }
        return problems;
    }

    static List<ObjectNode> of(SwitchView view) {
        List<ObjectNode> problems = new ArrayList<>();
        BiConsumer<String, String> add = (kind, text) -> problems.add(row(kind, view.device(), view.name(), text));
        view.refusals()
                .forEach((cause, flows) ->
                        add.accept("refusal", " is without " + count(flows, "rule") + ", because " + cause + "."));
        if (view.waiting() > 0) {
            add.accept(
                    "full", " has no room left in its tables, and " + count(view.waiting(), "stream") + " must wait.");
        }
        view.lacks()
                .forEach((lack, how) ->
                        add.accept("lack", " lacks " + lack.word() + " (" + how + "): " + lack.effect() + "."));
        return problems;
    }

    private static ObjectNode row(String kind, String device, @Nullable String name, String predicate) {
        return Json.object()
                .put("kind", kind)
                .put("device", device)
                .put("name", name)
                .put("message", (name == null ? device : name + " (" + device + ")") + predicate);
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
