package org.pimfabric.lab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.Io;

/** The one Open vSwitch daemon behind every switch. Its sockets are in the usual place, since /run is the lab's own. */
final class OpenVSwitch {
    static final String USUAL_PROTOCOL = "OpenFlow13";

    private static final Path RUN = Path.of("/run/openvswitch");

    private OpenVSwitch() {}

    static void start(Path logs) {
        Io.run(() -> Files.createDirectories(RUN));
        String database = RUN.resolve("conf.db").toString();
        Command.line("ovsdb-tool create " + database + " /usr/share/openvswitch/vswitch.ovsschema");
        Command.line("ovsdb-server " + database + " --remote=punix:" + RUN.resolve("db.sock") + " --detach");
        Command.line("ovs-vsctl --no-wait init");
        Command.run(List.of("ovs-vswitchd", "--detach", "--pidfile", "--log-file=" + logs.resolve("ovs-vswitchd.log")));
    }

    static void addBridge(String name, long datapathId) {
        vsctl("add-br " + name + " -- set bridge " + name + " datapath_type=netdev fail_mode=secure"
                + " protocols=" + USUAL_PROTOCOL
                + " other_config:disable-in-band=true other_config:datapath-id=%016x".formatted(datapathId));
    }

    static void addPort(String bridge, String device, int number) {
        vsctl("add-port " + bridge + " " + device + " -- set interface " + device + " ofport_request=" + number);
    }

    static void vsctl(String arguments) {
        Command.line("ovs-vsctl " + arguments);
    }

    static String ofctl(String protocol, String... arguments) {
        List<String> command = new ArrayList<>(List.of("ovs-ofctl", "-O", protocol, "--no-names"));
        command.addAll(List.of(arguments));
        return Command.run(command);
    }
}
