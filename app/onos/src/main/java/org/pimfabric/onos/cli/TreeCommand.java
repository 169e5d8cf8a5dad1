package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** Each stream's switches, indented from the ingress to the receivers. */
@Service
@Command(scope = "onos", name = "pimfabric-tree", description = "Shows each stream's way through the switches")
public final class TreeCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.all(Topic.TREES, filter());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        List<String> lines = new ArrayList<>();
        for (JsonNode tree : reply.path("trees")) {
            if (!lines.isEmpty()) {
                lines.add("");
            }
            JsonNode booked = tree.path("bookedBitsPerSecond");
            lines.add(Cells.stream(tree) + ", " + tree.path("kind").asText() + " tree, " + Cells.rate(tree)
                    + (booked.asLong() == 0 ? "" : ", " + Cells.kilobits(booked) + " booked"));
            JsonNode root = tree.path("switches").path(0);
            if (root.isMissingNode()) {
                lines.add("  No switch accepts it.");
            } else {
                addSwitch(
                        lines,
                        tree,
                        root,
                        "  " + tree.path("ingress").path("interface").asText() + " > ",
                        "    ");
            }
            for (JsonNode egress : tree.path("egress")) {
                if (!egress.path("reached").asBoolean()) {
                    lines.add("  Not to " + egress.path("interface").asText() + " on " + Cells.port(egress) + ": "
                            + egress.path("refusedBecause").asText("there is no path"));
                }
            }
        }
        return lines.isEmpty() ? List.of("No trees.") : lines;
    }

    private static void addSwitch(List<String> lines, JsonNode tree, JsonNode hop, String lead, String indent) {
        JsonNode device = hop.path("device");
        String rule = hop.path("installed").asBoolean()
                ? "installed"
                : hop.path("problem").asText();
        lines.add(lead + device.asText() + "/" + hop.path("inPort").asText() + " (" + rule
                + (hop.path("outPorts").isEmpty() ? ", drops it)" : ")"));
        for (JsonNode egress : tree.path("egress")) {
            if (egress.path("reached").asBoolean() && egress.path("device").equals(device)) {
                lines.add(indent + "port " + egress.path("port").asText() + " > "
                        + egress.path("interface").asText());
            }
        }
        for (JsonNode link : tree.path("links")) {
            for (JsonNode next : tree.path("switches")) {
                if (link.path("from").path("device").equals(device)
                        && link.path("to").path("device").equals(next.path("device"))) {
                    String port = link.path("from").path("port").asText()
                            + (tree.path("backups").findValues("protects").contains(link) ? " (protected)" : "");
                    addSwitch(lines, tree, next, indent + "port " + port + " > ", indent + "  ");
                }
            }
        }
    }
}
