package org.pimfabric.lab;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.pimfabric.lab.os.Io;

/** What a person needs to see when a scenario has failed. A part that cannot be had does not hide the others. */
final class Report {
    private static final List<String> COMMANDS =
            List.of("interfaces", "neighbors", "groups", "rp", "mroute", "counters");

    private final StringBuilder text = new StringBuilder();

    void add(Fabric fabric) {
        if (fabric.isStarted()) {
            section("netcfg", () -> fabric.netcfg().toString());
            section("controller log, less ONOS's own INFO lines", () -> Io.lastLines(notable(fabric.log()), 60));
            for (String command : COMMANDS) {
                section("pimfabric-" + command, () -> fabric.console("pimfabric-" + command));
            }
        }
        for (Switch each : fabric.switches()) {
            section(
                    each.name() + " (" + each.id() + ")",
                    () -> String.join("\n", each.flows()) + "\n" + String.join("\n", each.groups()));
        }
    }

    void add(LegacyRouter<?> router) {
        section("router " + router.name(), router::state);
    }

    private static String notable(String log) {
        return log.lines()
                .filter(line -> !line.contains("| INFO ") || line.contains(" - org.pimfabric"))
                .collect(Collectors.joining("\n"));
    }

    private void section(String title, Callable<String> body) {
        text.append("==== ").append(title).append('\n');
        try {
            text.append(body.call().strip());
        } catch (Exception e) {
            text.append("(not available: ").append(e.getMessage()).append(')');
        }
        text.append('\n');
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
