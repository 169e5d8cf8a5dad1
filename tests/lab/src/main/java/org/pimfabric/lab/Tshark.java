package org.pimfabric.lab;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pimfabric.lab.os.Command;

/** An independent reader of captured frames. */
final class Tshark {
    /** tshark only notes a wrong TTL on a link-local group, so that one is asked for by name. */
    private static final String FAULTY = "(ip || ipv6 || arp) && (_ws.malformed || _ws.expert.severity >= \"Warning\""
            + " || ip.ttl.lncb || pim.cksum.status == 0 || igmp.checksum.status == 0)";

    private Tshark() {}

    /** One line for each frame in which tshark finds something wrong. */
    static List<String> faults(Path capture) {
        return read(capture, FAULTY, "frame.number", "_ws.col.Protocol", "_ws.col.Info", "_ws.expert.message");
    }

    /** One line for each frame that passes the display filter, with the fields separated by spaces. */
    static List<String> read(Path capture, String filter, String... fields) {
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", capture.toString(), "-Y", filter));
        command.addAll(List.of("-o", "ip.check_checksum:TRUE", "-o", "udp.check_checksum:TRUE"));
        command.addAll(List.of("-d", "udp.port==" + DataStream.PORT + ",data", "-T", "fields", "-E", "separator=/s"));
        for (String field : fields.length == 0 ? new String[] {"_ws.col.Info"} : fields) {
            command.addAll(List.of("-e", field));
        }
        return Command.run(command).lines().toList();
    }
}
