package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.karaf.shell.api.action.Command;
import org.apache.karaf.shell.api.action.lifecycle.Service;
import org.pimfabric.api.PimFabricService.Topic;

/** The routes, in the layout of Cisco's "show ip mroute". */
@Service
@Command(scope = "onos", name = "pimfabric-mroute", description = "Shows the multicast routes")
public final class MrouteCommand extends FilteredCommand {
    @Override
    JsonNode reply(Model model) {
        return model.all(Topic.ROUTES, filter());
    }

    @Override
    List<String> text(JsonNode reply, Model model) {
        if (reply.path("routes").isEmpty()) {
            String group = filter().get("group");
            return List.of(group == null || filter().size() > 1 ? "No routes." : "Group " + group + " not found.");
        }
        List<String> lines = new ArrayList<>(List.of(
                "Flags: D - Dense, S - Sparse, s - SSM Group, C - Connected, P - Pruned,",
                "       R - RP-bit set, F - Register flag, T - SPT-bit set, J - Join SPT,",
                "       I - Received Source Specific Host Report",
                "Outgoing interface flags: H - Hardware switched, A - Assert winner",
                "Timers: Uptime/Expires",
                "Interface state: Interface, State/Mode"));
        for (JsonNode route : reply.path("routes")) {
            String rp = route.path("source").isNull() ? ", RP " + orZero(route.path("rp"), route) : "";
            boolean registering = route.path("register").asText().equals("join");
            lines.add("");
            lines.add(Cells.stream(route) + ", " + timers(route) + rp + ", flags: "
                    + route.path("flags").asText());
            lines.add("  Incoming interface: " + route.path("iif").asText("Null") + ", RPF nbr "
                    + orZero(route.path("rpfNeighbor"), route) + (registering ? ", Registering" : ""));
            List<String> oifs = new ArrayList<>();
            for (JsonNode oif : route.path("oifs")) {
                if (!oif.path("state").asText().equals("incoming")) {
                    oifs.add("    " + outgoing(oif, route));
                }
            }
            lines.add("  Outgoing interface list:" + (oifs.isEmpty() ? " Null" : ""));
            lines.addAll(oifs);
        }
        return lines;
    }

    private static String outgoing(JsonNode oif, JsonNode route) {
        String name = oif.path("interface").asText();
        String state = oif.path("state").asText();
        boolean forwarding = oif.path("forwarding").asBoolean();
        boolean dense = route.path("mode").asText().equals("dense")
                || oif.path("reason").asText().equals("dense-neighbor");
        StringBuilder line = new StringBuilder(name)
                .append(forwarding ? ", Forward/" : ", Prune/")
                .append(dense ? "Dense, " : "Sparse, ")
                .append(timers(oif));
        if (forwarding && !route.path("tree").isNull()) {
            line.append(", H");
        }
        for (JsonNode contest : route.path("asserts")) {
            if (contest.path("won").asBoolean()
                    && contest.path("interface").asText().equals(name)) {
                line.append(", A");
            }
        }
        if (!state.equals("forwarding") && !state.equals("pruned")) {
            line.append(" (").append(state).append(')');
        }
        return line.toString();
    }

    /** A timer that is not running shows as zero. */
    private static String timers(JsonNode row) {
        JsonNode expires = row.path("expiresSeconds");
        return Cells.duration(row.path("uptimeSeconds")) + "/"
                + (expires.isNull() ? "00:00:00" : Cells.duration(expires));
    }

    private static String orZero(JsonNode address, JsonNode route) {
        boolean ipv6 = route.path("group").asText(route.path("rp").asText()).contains(":");
        return address.asText(ipv6 ? "::" : "0.0.0.0");
    }
}
