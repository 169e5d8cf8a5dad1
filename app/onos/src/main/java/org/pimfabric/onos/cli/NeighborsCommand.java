package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** One line for each PIM neighbor. */
@Service
@Command(scope = "onos", name = "pimfabric-neighbors", description = "Lists the PIM neighbors")
public final class NeighborsCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.all(Topic.NEIGHBORS, filter());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        return new Table()
                .column("Neighbor", "address")
                .column("Interface", "interface")
                .timers()
                .column("DR-Prio", "drPriority")
                .column("DR", row -> row.path("isDr").asBoolean() ? "yes" : "no")
                .column("Secondary", "secondaryAddresses")
                .lines(reply.path("neighbors"), "No PIM neighbors.");
    }
}
