package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** One line for each direction of a link between switches. */
@Service
@Command(scope = "onos", name = "pimfabric-links", description = "Lists the links that trees use, and their bookings")
public final class LinksCommand extends ModelCommand {
    @Override
    JsonNode reply(Model model) {
        return model.service.read(Topic.TOPOLOGY, Map.of());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        return new Table()
                .column("From", row -> Cells.port(row.path("from")))
                .column("To", row -> Cells.port(row.path("to")))
                .column("Booked", row -> Cells.kilobits(row.path("bookedBitsPerSecond")))
                .column("Capacity", row -> Cells.kilobits(row.path("capacityBitsPerSecond")))
                .column("State", row -> row.path("suspected").asBoolean() ? "suspected" : "up")
                .lines(reply.path("links"), "No links.");
    }
}
