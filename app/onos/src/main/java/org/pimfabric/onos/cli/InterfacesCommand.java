package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** One line for each interface and family, after the reasons for a refused configuration. */
@Service
@Command(scope = "onos", name = "pimfabric-interfaces", description = "Lists the PIM interfaces")
public final class InterfacesCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.all(Topic.INTERFACES, filter());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        List<String> lines = new ArrayList<>(model.refusal());
        lines.addAll(new Table()
                .column("Interface", "name")
                .column("Port", Cells::port)
                .column("VLAN", "vlan")
                .column("State", row -> row.path("up").asBoolean() ? "up" : "down")
                .column("Address", "addresses")
                .column("Nbrs", "neighbors")
                .column("DR", row -> row.path("isDr").asBoolean() ? "local" : Cells.text(row.path("dr")))
                .column("DR-Prio", "drPriority")
                .column("Hosts", "membership")
                .column("Querier", "querier")
                .lines(reply.path("interfaces"), "No interface runs PIM."));
        return lines;
    }
}
