package org.pimfabric.onos.cli;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.onosproject.cli.AbstractChoicesCompleter;
import org.onosproject.cli.AbstractShellCommand;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.config.Text;

/** Offers the interfaces, groups and sources that the router knows. */
@Service
public final class FilterCompleter extends AbstractChoicesCompleter {
    @Override
    protected List<String> choices() {
        return choicesOf(new Model(AbstractShellCommand.get(PimFabricService.class)));
    }

    static List<String> choicesOf(Model model) {
        return Stream.of(
                        model.values(Topic.INTERFACES, "name"),
                        model.values(Topic.GROUPS, "group"),
                        model.values(Topic.ROUTES, "group"),
                        model.values(Topic.ROUTES, "source"))
                .flatMap(Set::stream)
                .distinct()
                .map(Text::printable)
                .collect(Collectors.toList());
    }
}
