package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** The counters that are not zero. */
@Service
@Command(scope = "onos", name = "pimfabric-counters", description = "Lists messages received, sent and dropped")
public final class CountersCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.all(Topic.COUNTERS, filter());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        return new Table()
                .column("Interface", "interface")
                .column("Family", "family")
                .column("Kind", "kind")
                .column("Name", "name")
                .column("Count", "count")
                .lines(reply.path("counters"), "Nothing has been counted.");
    }
}
