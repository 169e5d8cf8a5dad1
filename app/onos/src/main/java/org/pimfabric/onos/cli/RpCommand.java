package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** The RPs and BSRs. Given one group, it also says which RP that group uses. */
@Service
@Command(scope = "onos", name = "pimfabric-rp", description = "Lists the RPs and BSRs, or finds a group's RP")
public final class RpCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.all(Topic.RPS, filter()).setAll(model.all(Topic.BSRS, filter()));
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        List<String> lines = new ArrayList<>(new Table()
                .column("Groups", "groups")
                .column("RP", "address")
                .column("Origin", "origin")
                .column("From", "learnedFrom")
                .column("Priority", "priority")
                .timers()
                .column("Way", RpCommand::way)
                .lines(reply.path("rps"), "No RP is known."));
        for (JsonNode rp : reply.path("rps")) {
            if (rp.path("elected").asBoolean()) {
                lines.add(filter().get("group") + " uses the RP "
                        + rp.path("address").asText() + ".");
            }
        }
        lines.add("");
        lines.addAll(new Table()
                .column("Scope", "scope")
                .column("BSR", "address")
                .column("Priority", "priority")
                .column("Hash-Mask", "hashMaskLength")
                .column("Expires", row -> Cells.duration(row.path("expiresSeconds")))
                .column("State", "state")
                .lines(reply.path("bsrs"), "No BSR is known."));
        return lines;
    }

    private static String way(JsonNode rp) {
        if (rp.path("rpfInterface").isNull()) {
            return rp.path("local").asBoolean() ? "local" : "no route";
        }
        return rp.path("rpfInterface").asText() + ", " + rp.path("rpfNeighbor").asText("no neighbor");
    }
}
