package org.pimfabric.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.bandwidth.Booking;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Supervision;
import org.pimfabric.fabric.tree.TreePolicy;
import org.pimfabric.packet.Prefix;

/** Reads "dataPlane" and "bandwidth". */
final class FabricSettings {
    private static final Pattern OPENFLOW_ID = Pattern.compile("of:[0-9a-f]{16}");
    private static final long HIGHEST_PORT = 0xffff_ff00L;

    private FabricSettings() {}

    static PuntRates puntRates(Node node) {
        return PuntRates.of(
                node.get("controlPacketsPerSecond").json().asInt(PuntRates.DEFAULT.control()),
                node.get("newStreamPacketsPerSecond").json().asInt(PuntRates.DEFAULT.misses()),
                node.get("copiedPacketsPerSecond").json().asInt(PuntRates.DEFAULT.copies()));
    }

    static PipelineSettings pipelineSettings(Node node) {
        return PipelineSettings.of(
                node.get("firstTable").json().asInt(PipelineSettings.DEFAULT.firstTable()),
                node.get("lowestPriority").json().asInt(PipelineSettings.DEFAULT.lowestPriority()),
                node.get("ofdpaUntaggedVlan").json().asInt(PipelineSettings.DEFAULT.untaggedVlan()));
    }

    static boolean passesOtherTraffic(Node node) {
        boolean normal = node.get("otherTraffic").json().asText().equals("normal");
        int lowestAllowed = Layout.LAST_PRIORITY + Flow.PRIORITY_SPACING;
        if (normal && pipelineSettings(node).lowestPriority() < lowestAllowed) {
            node.get("lowestPriority")
                    .error("leaves no room below it for \"otherTraffic\"", "Use " + lowestAllowed + " or more");
        }
        return normal;
    }

    static Supervision supervision(Node node) {
        long holdSeconds = node.get("unreachableHoldSeconds").json().asLong(Supervision.DEFAULT.holdTime() / 1000);
        long interval = node.get("linkProbeIntervalMs").json().asLong(Supervision.DEFAULT.probeInterval());
        return Supervision.of(
                1000 * holdSeconds,
                node.get("probeLinks").json().asBoolean(Supervision.DEFAULT.probesLinks()),
                interval);
    }

    /** Only a warning, as the configuration does not say which switches are OF-DPA's. */
    static void checkUntaggedVlan(Node dataPlane, List<Edge> edges) {
        int vlan = pipelineSettings(dataPlane).untaggedVlan();
        Set<Port> untagged = edges.stream()
                .filter(edge -> edge.vlan() == Edge.UNTAGGED)
                .map(Edge::port)
                .collect(Collectors.toSet());
        edges.stream()
                .filter(edge -> untagged.contains(edge.port())
                        && edge.vlan()
                                == PipelineSettings.vlanRoutedTo(
                                        vlan, edge.port().number()))
                .forEach(edge -> dataPlane
                        .get("ofdpaUntaggedVlan")
                        .warning(
                                "gives the untagged interface of " + edge.port() + " the VLAN of " + edge.name(),
                                "If that switch is OF-DPA's, choose another"));
        if (edges.stream().anyMatch(edge -> edge.vlan() == vlan)) {
            dataPlane
                    .get("ofdpaUntaggedVlan")
                    .warning(
                            "is " + vlan + ", which an interface has too",
                            "If a switch is OF-DPA's, choose a VLAN that none has");
        }
    }

    static TreePolicy treePolicy(Node pim) {
        Map<Port, Long> capacities = new HashMap<>();
        for (Node entry : pim.get("bandwidth").get("capacities").items()) {
            Node port = entry.get("port");
            if (capacities.put(port(port.text(), port), entry.get("kbps").json().asLong()) != null) {
                port.error("is listed twice", "Keep one");
            }
        }
        return TreePolicy.of(
                pim.get("dataPlane").get("protectLinks").json().asBoolean(TreePolicy.DEFAULT.protectLinks()),
                bookings(pim.get("bandwidth").get("bookings")),
                capacities);
    }

    static boolean isWholeOpenFlowId(String device) {
        return OPENFLOW_ID.matcher(device).matches();
    }

    static @Nullable Integer numberIfGiven(Node node) {
        return node.exists() ? Integer.valueOf(node.json().asInt()) : null;
    }

    /** Reads DEVICE/PORT. After an error, the number that it returns means nothing. */
    static Port port(String text, Node at) {
        String device = text.substring(0, text.lastIndexOf('/'));
        String number = text.substring(device.length() + 1);
        if (SwitchPolicy.isOpenFlow(device) && !isWholeOpenFlowId(device)) {
            at.keyError("names no OpenFlow switch", "Write all 16 hexadecimal digits, as in of:0000000000000001/1");
        }
        if (number.matches("[0-9]{1,10}") && Long.parseLong(number) <= HIGHEST_PORT) {
            return Port.of(device, Long.parseLong(number));
        }
        at.keyError("has no port number", "Write the number that ONOS's ports command shows");
        return Port.of(text, 0);
    }

    private static List<Booking> bookings(Node list) {
        List<Booking> bookings = new ArrayList<>();
        Set<Booking> covered = new HashSet<>();
        for (Node entry : list.items()) {
            for (Booking booking : bookingsOf(entry)) {
                if (!covered.add(Booking.of(booking.groups(), booking.sources(), 1, false))) {
                    entry.error("gives " + booking.groups() + " a second rate", "Keep one");
                }
                bookings.add(booking);
            }
        }
        return bookings;
    }

    private static List<Booking> bookingsOf(Node entry) {
        long rate = entry.get("kbps").json().asLong();
        boolean booksBackup = entry.get("bookBackup").json().asBoolean();
        List<Booking> bookings = new ArrayList<>();
        for (Prefix groups : entry.get("groups").list(Node::prefix)) {
            if (!entry.get("sources").exists()) {
                bookings.add(Booking.of(groups, null, rate, booksBackup));
            }
            for (Node sources : entry.get("sources").items()) {
                sources.requireFamily(groups.family(), "a range of groups");
                bookings.add(Booking.of(groups, sources.prefix(), rate, booksBackup));
            }
        }
        return bookings;
    }
}
