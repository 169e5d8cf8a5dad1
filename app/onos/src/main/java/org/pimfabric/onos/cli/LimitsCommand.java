package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** One line for each limit of the router, and of each interface. */
@Service
@Command(scope = "onos", name = "pimfabric-limits", description = "Lists the limits, their use and their refusals")
public final class LimitsCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.all(Topic.LIMITS, filter());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        return new Table()
                .column("Interface", row -> row.path("interface").asText("(all)"))
                .column("Family", "family")
                .column("Kind", "kind")
                .column("Used", "used")
                .column("Limit", "limit")
                .column("Refused", "refused")
                .column("Last-Refused", row -> Cells.duration(row.path("lastRefusedSeconds")))
                .lines(reply.path("limits"), "No interface is up.");
    }
}
