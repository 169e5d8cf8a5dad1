package org.pimfabric.lab;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.lab.os.Namespace;
import org.pimfabric.lab.relay.Refuser;
import org.pimfabric.lab.relay.Restrictions;

/** An Open vSwitch bridge with a datapath id that no controller has seen before. */
public final class Switch {
    private static final AtomicLong DATAPATH_IDS = new AtomicLong();

    private final Lab lab;
    private final String name;
    private final String bridge = Devices.newName("switch");
    private final long datapathId = DATAPATH_IDS.incrementAndGet();
    private final ObjectNode basicConfig = Json.object("{}");
    private int ports;
    private final Refuser refuser = new Refuser();
    private Consumer<byte[]> tampering = packetIn -> {};
    private String protocol = OpenVSwitch.USUAL_PROTOCOL;
    private @Nullable ControlChannel channel;

    Switch(Lab lab, String name) {
        this.lab = lab;
        this.name = name;
        basicConfig.put("name", name);
        if (lab.isOfdpa(name)) {
            basicConfig.put("driver", "ofdpa-ovs");
        }
        OpenVSwitch.addBridge(bridge, datapathId);
        lab.onClose(() -> OpenVSwitch.vsctl("del-br " + bridge));
    }

    public String name() {
        return name;
    }

    /** The device id by which ONOS knows the switch. */
    public String id() {
        return "of:%016x".formatted(datapathId);
    }

    /** From now on, what the restrictions name does not reach the switch. */
    public void refuses(Restrictions restrictions, Refuser.Manner manner) {
        refuser.set(restrictions, manner);
    }

    /** How many flows, groups and meters it has refused. */
    public int refusals() {
        return refuser.refusals();
    }

    /** Lets a scenario change each whole packet-in message. */
    public void tampersWithPacketIns(Consumer<byte[]> change) {
        tampering = change;
    }

    /** Call it before the start. */
    public void speaksOpenFlow10() {
        protocol = "OpenFlow10";
        OpenVSwitch.vsctl("set bridge " + bridge + " protocols=" + protocol);
    }

    /** Makes a table refuse flows beyond a number, and say so among its features. */
    public void limitsTable(int table, int flows) {
        OpenVSwitch.vsctl("-- --id=@t create Flow_Table flow_limit=" + flows + " overflow_policy=refuse -- set bridge "
                + bridge + " flow_tables:" + table + "=@t");
    }

    /** How many flow-mods and group-mods the controller has sent it. */
    public int ruleChanges() {
        return channel().changes();
    }

    ObjectNode basicConfig() {
        return basicConfig.deepCopy();
    }

    /** The flow table as ovs-ofctl prints it, with counters. */
    public List<String> flows() {
        return dump("dump-flows");
    }

    public List<String> groups() {
        return dump("dump-groups");
    }

    public String meters() {
        return OpenVSwitch.ofctl(protocol, "dump-meters", bridge);
    }

    /** Runs an ovs-ofctl command on this switch, such as {@code ofctl("add-flow", "in_port=1,actions=2")}. */
    public Switch ofctl(String command, String argument) {
        OpenVSwitch.ofctl(protocol, command, bridge, argument);
        return this;
    }

    /** How many flows are at least as narrow as the match, which may be empty. */
    public int flowCount(String match) {
        String reply =
                OpenVSwitch.ofctl(protocol, "dump-aggregate", bridge, match).strip();
        return Integer.parseInt(reply.substring(reply.lastIndexOf('=') + 1));
    }

    /** Does the work unseen by the controller, and then has the switch connect to it anew. */
    public void disconnected(Runnable work) {
        channel().hold(true);
        try {
            work.run();
        } finally {
            channel().hangUp();
            channel().hold(false);
        }
    }

    /** Ends its connection to the controller. It connects again within a second or so. */
    public void losesConnectionForAnInstant() {
        channel().hangUp();
    }

    /** While cut off it has no connection to the controller, and both ends know that. */
    public void setCutOff(boolean value) {
        channel().refuse(value);
    }

    /** While its connection hangs it stays open, and what is sent either way is only late. */
    public void setConnectionHanging(boolean value) {
        channel().hold(value);
    }

    /** Puts in by hand what the other switch holds. */
    public void copyRulesOf(Switch other) {
        other.meters()
                .replace("bands=\n", "bands=")
                .lines()
                .filter(line -> line.startsWith("meter="))
                .forEach(meter -> ofctl("add-meter", meter));
        // A group can be added only after those that its buckets name.
        other.groups().stream()
                .sorted(Comparator.comparing(group -> group.contains("group:")))
                .forEach(group -> ofctl("add-group", group));
        other.flows().forEach(flow -> ofctl("add-flow", flow));
    }

    private List<String> dump(String command) {
        return OpenVSwitch.ofctl(protocol, command, bridge)
                .lines()
                .filter(line -> line.startsWith(" "))
                .map(String::strip)
                .toList();
    }

    /** Returns the new port's number. They count from 1. */
    int addPort(String device) {
        OpenVSwitch.addPort(bridge, device, ++ports);
        return ports;
    }

    /** Adds a controller. Only the first one's connection is counted in. */
    void connect(Namespace controller) {
        ControlChannel opened = new ControlChannel(controller, refuser, packetIn -> tampering.accept(packetIn));
        if (channel == null) {
            channel = opened;
        }
        lab.onCloseLast(opened::close);
        // The long probe interval keeps a busy machine from passing for a dropped connection.
        OpenVSwitch.vsctl("--id=@c create controller target=\"tcp:127.0.0.1:" + opened.port() + "\""
                + " max_backoff=1000 inactivity_probe=60000 -- add bridge " + bridge + " controller @c");
    }

    ControlChannel channel() {
        return Objects.requireNonNull(channel, "the switch has no controller");
    }
}
