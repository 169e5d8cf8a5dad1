package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** What hosts and static joins ask for. */
@Service
@Command(scope = "onos", name = "pimfabric-groups", description = "Lists the IGMP and MLD memberships")
public final class GroupsCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.all(Topic.GROUPS, filter());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        return new Table()
                .column("Group", "group")
                .column("Interface", "interface")
                .column("Origin", GroupsCommand::origin)
                .timers()
                .column("Reporter", "lastReporter")
                .column("Sources", GroupsCommand::sources)
                .column("Hosts", "hosts")
                .lines(reply.path("groups"), "No members.");
    }

    private static String origin(JsonNode row) {
        String protocol = row.path("group").asText().contains(":") ? "mldv" : "igmpv";
        return row.path("origin").asText().equals("host")
                ? protocol + row.path("version").asText()
                : row.path("origin").asText();
    }

    private static String sources(JsonNode row) {
        String sources = Cells.text(row.path("sources"));
        if (row.path("mode").asText().equals("exclude")) {
            sources = row.path("sources").isEmpty() ? "any" : "any but " + sources;
        }
        JsonNode ignored = row.path("ignoredBecause");
        return ignored.isNull() ? sources : sources + " (ignored: " + ignored.asText() + ")";
    }
}
