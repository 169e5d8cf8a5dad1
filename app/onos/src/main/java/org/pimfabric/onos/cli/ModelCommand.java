package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.karaf.shell.support.CommandException;
import org.onosproject.cli.AbstractShellCommand;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.UnavailableException;
import org.pimfabric.config.Text;

/** A command that answers from the model. All output passes through here, where control characters are spelled out. */
public abstract class ModelCommand extends AbstractShellCommand {
    /** Returns what --json prints. */
    abstract JsonNode reply(Model model);

    /** Returns the reply as lines of text. */
    abstract List<String> text(JsonNode reply, Model model);

    @Override
    protected final void doExecute() throws CommandException {
        run(get(PimFabricService.class), outputJson()).forEach(System.out::println);
    }

    final List<String> run(PimFabricService service, boolean asJson) throws CommandException {
        Model model = new Model(service);
        try {
            JsonNode reply = reply(model);
            List<String> lines = asJson ? List.of(reply.toString()) : text(reply, model);
            return lines.stream().map(Text::printable).collect(Collectors.toList());
        } catch (BadParameterException | UnavailableException e) {
            // Karaf prints the message, logs no stack trace, and gives a script a status that is not zero.
            throw new CommandException(Text.printable(String.valueOf(e.getMessage())), e);
        }
    }
}
