package org.pimfabric.lab.bench;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Switch;
import org.pimfabric.lab.os.Command;

/** Two leaves and two spines: the fabric of the rows that measure the whole controller. */
final class LeafSpine {
    static final String LEAF_1 = "leaf1";
    static final String LEAF_2 = "leaf2";
    static final List<String> SPINES = List.of("spine1", "spine2");

    /** Ports are numbered in the order of the links. */
    private static final int PORT_TO_LEAF_2 = 2;

    private static final Pattern SENT = Pattern.compile("tx pkts=(\\d+)");

    private LeafSpine() {}

    static Fabric in(Lab lab) {
        return lab.fabric(SPINES.stream()
                .map(spine -> LEAF_1 + "-" + spine + "-" + LEAF_2)
                .toArray(String[]::new));
    }

    /** How many packets each spine sends to the second leaf during the work, by its port's counter. */
    static List<Long> packetsOverSpines(Fabric fabric, Runnable work) {
        List<String> bridges =
                SPINES.stream().map(spine -> bridgeOf(fabric.at(spine))).toList();
        List<Long> before = bridges.stream().map(LeafSpine::packetsSent).toList();
        work.run();
        return IntStream.range(0, bridges.size())
                .mapToObj(i -> packetsSent(bridges.get(i)) - before.get(i))
                .toList();
    }

    private static String bridgeOf(Switch spine) {
        String datapathId = spine.id().substring("of:".length());
        return Command.line("ovs-vsctl --bare --columns=name find bridge datapath_id=\"" + datapathId + "\"")
                .strip();
    }

    private static long packetsSent(String bridge) {
        String counters = Command.line("ovs-ofctl -O OpenFlow13 dump-ports " + bridge + " " + PORT_TO_LEAF_2);
        Matcher sent = SENT.matcher(counters);
        if (!sent.find()) {
            throw new IllegalStateException("no count of packets sent in: " + counters);
        }
        return Long.parseLong(sent.group(1));
    }
}
