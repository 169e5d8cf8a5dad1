package org.pimfabric.onos.cli;

import java.util.List;
import java.util.Map;
import org.apache.karaf.shell.api.action.Argument;
import org.apache.karaf.shell.api.action.Completion;
import org.apache.karaf.shell.api.action.Option;
import org.jspecify.annotations.Nullable;

/** A command that takes a source, a group and an interface. */
public abstract class FilteredCommand extends ModelCommand {
    @Argument(
            name = "filter",
            multiValued = true,
            description = "A source, a group and an interface, each optional and in any order")
    @Completion(FilterCompleter.class)
    @Nullable
    List<String> words;

    @Option(name = "-i", aliases = "--interface", description = "An interface whose name looks like an address")
    @Completion(FilterCompleter.class)
    @Nullable
    String interfaceName;

    final Map<String, String> filter() {
        return Model.parameters(words, interfaceName);
    }
}
