package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** One line for each switch. */
@Service
@Command(
        scope = "onos",
        name = "pimfabric-switches",
        description = "Lists each switch's pipeline, what it lacks, and the entries in use")
public final class SwitchesCommand extends ModelCommand {
    @Override
    JsonNode reply(Model model) {
        return model.service.read(Topic.TOPOLOGY, Map.of());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        List<String> lines = new ArrayList<>(new Table()
                .column("Switch", "device")
                .column("Name", "name")
                .column("Driver", "driver")
                .column("Pipeline", "pipeline")
                .column("Flows", "flows")
                .column("Groups", "groups")
                .column("Meters", "meters")
                .column("Lacks", "lacks")
                .column("State", row -> row.path("reachable").asBoolean() ? "reachable" : "unreachable")
                .lines(reply.path("switches"), "No switches."));
        for (JsonNode unused : reply.path("unusedSwitches")) {
            lines.add(nameOf(unused) + " is not used, because "
                    + unused.path("reason").asText() + ".");
        }
        for (JsonNode row : reply.path("switches")) {
            row.path("problems").forEach(problem -> lines.add(problem.asText()));
        }
        return lines;
    }

    private static String nameOf(JsonNode row) {
        String device = row.path("device").asText();
        return row.hasNonNull("name") ? row.path("name").asText() + " (" + device + ")" : device;
    }
}
