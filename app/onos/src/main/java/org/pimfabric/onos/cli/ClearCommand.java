package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.apache.karaf.shell.support.completers.StringsCompleter;
import org.jspecify.annotations.Nullable;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.PimFabricService.Action;
import org.pimfabric.config.Text;

/** Forgets state, which the protocols then learn again. */
@Service
@Command(scope = "onos", name = "pimfabric-clear", description = "Clears routes, groups, neighbors, rps or counters")
public final class ClearCommand extends ModelCommand {
    @Argument(name = "what", required = true, description = "routes, groups, neighbors, rps or counters")
    @Completion(
            value = StringsCompleter.class,
            values = {"routes", "groups", "neighbors", "rps", "counters"})
    String what = "";

    @Argument(index = 1, name = "only", description = "One group; for neighbors, one interface")
    @Completion(FilterCompleter.class)
    @Nullable
    String only;

    @Override
    JsonNode reply(Model model) {
        List<String> choices = List.of("routes", "groups", "neighbors", "rps", "counters");
        if (!choices.contains(what)) {
            throw new BadParameterException(
                    "what", "'" + what + "' cannot be cleared. " + Text.suggestion(what, choices) + ".");
        }
        Action action = Action.valueOf("CLEAR_" + what.toUpperCase(Locale.ROOT));
        String key = action == Action.CLEAR_NEIGHBORS || action == Action.CLEAR_COUNTERS ? "interface" : "group";
        return model.service.perform(action, only == null ? Map.of() : Map.of(key, only));
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        return List.of(reply.path("message").asText());
    }
}
