package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** Each step of the walk, and then how the stream arrives or what to do. */
@Service
@Command(scope = "onos", name = "pimfabric-explain", description = "Says how a stream arrives, or what stops it")
public final class ExplainCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.service.read(Topic.EXPLAIN, filter());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        List<String> lines = new ArrayList<>(model.refusal());
        JsonNode on = reply.path("interface");
        lines.add(Cells.stream(reply) + (on.isNull() ? "" : " to " + on.asText()) + ": "
                + reply.path("verdict").asText());
        for (JsonNode step : reply.path("steps")) {
            lines.add(String.format(
                    "  %-4s  %-10s  %s",
                    step.path("ok").asBoolean() ? "ok" : "STOP",
                    step.path("check").asText(),
                    step.path("text").asText()));
        }
        lines.add(
                reply.path("arrives").asBoolean()
                        ? reply.path("summary").asText()
                        : "What to do: " + reply.path("advice").asText());
        return lines;
    }
}
