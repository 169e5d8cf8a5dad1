package org.pimfabric.lab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.pim.Bootstrap;

/** Switches, the links between them, their edges, and the product's configuration for them. */
public final class Fabric {
    private static final String NETCFG = "/onos/v1/network/configuration";

    private final Lab lab;
    private final Map<String, Switch> switches = new LinkedHashMap<>();
    private final Map<Set<String>, Devices.Cable> links = new LinkedHashMap<>();

    /** Each switch's end of its cable to another, by their two names. */
    private final Map<List<String>, String> ends = new LinkedHashMap<>();

    private final List<Edge> edges = new ArrayList<>();
    private final ObjectNode settings = Json.object("{interfaces: []}");
    private @Nullable Controller controller;
    private int logStart;
    private int connectionsAtStart;

    Fabric(Lab lab, String... paths) {
        this.lab = lab;
        for (String path : paths) {
            String[] names = path.split("-", -1);
            for (int i = 0; i < names.length; i++) {
                switches.computeIfAbsent(names[i], name -> new Switch(lab, name));
                if (i > 0) {
                    Devices.Cable cable = lab.devices().cable();
                    at(names[i - 1]).addPort(cable.near());
                    at(names[i]).addPort(cable.far());
                    links.put(Set.of(names[i - 1], names[i]), cable);
                    ends.put(List.of(names[i - 1], names[i]), cable.near());
                    ends.put(List.of(names[i], names[i - 1]), cable.far());
                }
            }
        }
    }

    public Switch at(String name) {
        return Objects.requireNonNull(switches.get(name), () -> "no switch " + name);
    }

    public List<Switch> switches() {
        return List.copyOf(switches.values());
    }

    /** Adds an untagged interface on a new port, facing a new LAN of the same name. */
    public Edge edge(String name, String switchName, String... addresses) {
        return edge(lab.lan(name), switchName, addresses);
    }

    /** Adds an untagged interface on a new port, facing a LAN that exists, and named after it. */
    public Edge edge(Wire wire, String switchName, String... addresses) {
        Port port = port(switchName);
        port.connect(wire.lan());
        return add(wire.lan(), port, 0, addresses);
    }

    /** A new port, for {@link #vlan}. */
    public Port port(String switchName) {
        return new Port(lab, at(switchName));
    }

    /** Adds a tagged interface, or with VLAN 0 the port's untagged one. Its LAN's hosts see no tags. */
    public Edge vlan(String name, Port port, int vlan, String... addresses) {
        Lan lan = lab.lan(name);
        port.connectTrunk(lan, vlan);
        return add(lan, port, vlan, addresses);
    }

    private Edge add(Lan lan, Port port, int vlan, String... addresses) {
        List<InterfaceAddress> parsed =
                Arrays.stream(addresses).map(InterfaceAddress::parse).toList();
        // Ports that share an address share its MAC address.
        String mac = edges.stream()
                .filter(edge -> edge.addresses().equals(parsed))
                .map(Edge::mac)
                .findFirst()
                .orElseGet(Devices::newMac);
        ObjectNode entry = settings.withArray("interfaces").addObject().put("name", lan.name());
        Edge edge = new Edge(lan, port, vlan, mac, parsed, entry);
        edges.add(edge);
        return edge;
    }

    public Fabric route(String prefix, String nextHop) {
        settings.withArray("routes").addObject().put("prefix", prefix).put("nextHop", nextHop);
        return this;
    }

    public Fabric rp(String address, String groups) {
        settings.withArray("rps")
                .addObject()
                .put("address", address)
                .withArray("groups")
                .add(groups);
        return this;
    }

    /** Sets keys of the app's "pim" configuration. Quotes may be single, and keys bare. */
    public Fabric configure(String json) {
        settings.setAll(Json.object(json));
        return this;
    }

    public ObjectNode netcfg() {
        ObjectNode netcfg = Json.object("{ports: {}}");
        for (Switch each : switches.values()) {
            netcfg.with("devices").with(each.id()).set("basic", each.basicConfig());
        }
        for (Edge edge : edges) {
            netcfg.with("ports").with(edge.port().id()).withArray("interfaces").add(edge.description());
        }
        netcfg.with("apps").with("org.pimfabric").set("pim", settings.deepCopy());
        return netcfg;
    }

    /** Posts the configuration to the running controller, as an operator would after a change. */
    public void apply() {
        controller().post(NETCFG, netcfg().toString());
    }

    public Controller controller() {
        return Objects.requireNonNull(controller, "the fabric has not been started");
    }

    /** Runs a command of the ONOS console and returns what it printed. */
    public String console(String command) {
        return controller().console(command);
    }

    /** Waits until the output of a console command holds all the words on one line. */
    public void awaitConsole(String command, String... words) {
        Wait.until(
                command + " shows " + List.of(words),
                () -> console(command)
                        .lines()
                        .anyMatch(line -> List.of(line.split("[\\s,()]+", -1)).containsAll(List.of(words))));
    }

    public void cut(String oneSwitch, String otherSwitch) {
        setLink(oneSwitch, otherSwitch, "down");
    }

    public void restore(String oneSwitch, String otherSwitch) {
        setLink(oneSwitch, otherSwitch, "up");
    }

    /** Takes all the cables of a switch down at once, as a loss of power does, or brings them up again. */
    public void setPowered(String switchName, boolean on) {
        StringBuilder batch = new StringBuilder();
        ends.forEach((names, end) ->
                batch.append(names.get(0).equals(switchName) ? "link set " + end + (on ? " up\n" : " down\n") : ""));
        Path file = lab.file("power.batch");
        Io.write(file, batch.toString());
        Command.run(List.of("ip", "-batch", file.toString()));
        at(switchName).setCutOff(!on);
    }

    /** While it is dark, one direction of a link carries nothing, and both its ports stay up. */
    public void setDark(String from, String to, boolean dark) {
        String end = Objects.requireNonNull(ends.get(List.of(from, to)), "no such link");
        Command.line(dark ? "tc qdisc add dev " + end + " root pfifo limit 0" : "tc qdisc del dev " + end + " root");
    }

    /** The names of the switches on a stream's tree, as the app gives it; none until all its rules are installed. */
    public List<String> pathOf(DataStream stream) {
        JsonNode tree = treeOf(stream);
        List<String> names = new ArrayList<>();
        for (JsonNode hop : tree.path("installed").asBoolean() ? tree.path("switches") : List.<JsonNode>of()) {
            switches.values().stream()
                    .filter(each -> each.id().equals(hop.path("device").asText()))
                    .forEach(each -> names.add(each.name()));
        }
        return names;
    }

    /** Whether the app has a backup for each link of the stream's tree, and the ingress switch a group for that. */
    public boolean protects(DataStream stream) {
        JsonNode tree = treeOf(stream);
        List<String> path = pathOf(stream);
        return !path.isEmpty()
                && tree.path("backups").size() == tree.path("links").size()
                && at(path.get(0)).groups().stream().anyMatch(line -> line.contains("type=ff"));
    }

    private JsonNode treeOf(DataStream stream) {
        return controller()
                .get("/onos/pimfabric/v1/trees?group=" + stream.group())
                .at("/trees/0");
    }

    /** Whether the stream's next packets cross the link, judged by its counters. No other stream may be running. */
    public boolean carries(String oneSwitch, String otherSwitch, DataStream stream) {
        Path counters = Path.of("/sys/class/net", link(oneSwitch, otherSwitch).near(), "statistics");
        LongSupplier frames = () -> Stream.of("rx_packets", "tx_packets")
                .mapToLong(
                        name -> Long.parseLong(Io.read(counters.resolve(name)).strip()))
                .sum();
        long before = frames.getAsLong();
        Packets packets = stream.next(40);
        return frames.getAsLong() - before > packets.count() / 2;
    }

    /** Does the work while nothing passes between the switches and the controller. */
    public void withoutController(Runnable work) {
        channels().forEach(channel -> channel.hold(true));
        try {
            work.run();
        } finally {
            channels().forEach(channel -> channel.hold(false));
        }
    }

    private void setLink(String oneSwitch, String otherSwitch, String state) {
        Command.line("ip link set " + link(oneSwitch, otherSwitch).near() + " " + state);
    }

    private Devices.Cable link(String oneSwitch, String otherSwitch) {
        return Objects.requireNonNull(links.get(Set.of(oneSwitch, otherSwitch)), "no such link");
    }

    /** The flows of all switches, each line starting with its switch's name. */
    public List<String> flows() {
        return dump(Switch::flows);
    }

    /** The flows that name a multicast group. */
    public List<String> flowsFor(String group) {
        return flows().stream()
                .filter(flow -> flow.contains("_dst=" + group + " ") || flow.contains("_dst=" + group + ","))
                .toList();
    }

    /** The OpenFlow groups of all switches, each line starting with its switch's name. */
    public List<String> groups() {
        return dump(Switch::groups);
    }

    private List<String> dump(Function<Switch, List<String>> table) {
        return switches.values().stream()
                .flatMap(each -> table.apply(each).stream().map(line -> each.name() + " " + line))
                .toList();
    }

    /** The IP packets that switches have sent to the controller. */
    public List<Frame> packetIns() {
        return channels().flatMap(channel -> channel.packetIns().stream()).toList();
    }

    /** Those of the packets that switches sent to the controller. */
    public List<Frame> packetIns(Packets packets) {
        return packets.among(packetIns());
    }

    public int packetInCount() {
        return channels().mapToInt(ControlChannel::packetInCount).sum();
    }

    /** How many flow-mods and group-mods the controller has sent. */
    public int ruleChanges() {
        return channels().mapToInt(ControlChannel::changes).sum();
    }

    /** How often any switch has had to connect again since the scenario started. */
    public int reconnections() {
        return connections() - connectionsAtStart;
    }

    private int connections() {
        return channels().mapToInt(ControlChannel::connections).sum();
    }

    private Stream<ControlChannel> channels() {
        return switches.values().stream().map(Switch::channel);
    }

    /** The controller's log since this fabric was given to it. */
    public String log() {
        String log = controller().log();
        return log.substring(Math.min(logStart, log.length()));
    }

    /** Waits until every edge's switch passes PIM to the controller. */
    public void awaitPunts() {
        for (Edge edge : edges) {
            Switch owner = edge.port().owner();
            Wait.until(
                    owner.name() + " passes PIM to the controller",
                    () -> owner.flows().stream().anyMatch(flow -> flow.matches(".*nw_proto=103\\b.*CONTROLLER.*")));
        }
    }

    boolean isStarted() {
        return controller != null;
    }

    /** Configures first and connects the switches second, in the order of a real start. */
    void start(Controller owner) {
        owner.awaitReady();
        controller = owner;
        logStart = owner.log().length();
        apply();
        switches.values().forEach(each -> each.connect(owner.namespace()));
    }

    void awaitRunning() {
        Set<String> ids = switches.values().stream().map(Switch::id).collect(Collectors.toSet());
        Wait.until("ONOS has discovered every link", () -> {
            int found = 0;
            for (JsonNode link : controller().get("/onos/v1/links").path("links")) {
                found += ids.contains(link.at("/src/device").asText()) ? 1 : 0;
            }
            return found == 2 * links.size();
        });
        awaitPunts();
        // An interface drops what it hears until all its punts are confirmed, and a peer says Hello only once.
        Wait.until("every interface is up", () -> {
            var answer = controller().send(controller().request(Controller.ADMIN, "/onos/pimfabric/v1/topology"));
            return answer.statusCode() == 200 && !answer.body().contains("\"up\":false");
        });
        // A controller that has only just booted may be too slow for a switch's first try.
        connectionsAtStart = connections();
    }

    /** Makes the controller forget this fabric, once its switches are gone. */
    void forget() {
        // A route outlives its interface by a keepalive period, and the next scenario would count it. An app that
        // refuses the request is not running, and has none.
        Controller controller = controller();
        String routes = "/onos/pimfabric/v1/routes";
        controller.send(controller.request(Controller.ADMIN, routes).DELETE());
        controller.delete(NETCFG + "/apps/org.pimfabric");
        controller.delete(NETCFG + "/ports");
        for (JsonNode device : controller.get("/onos/v1/devices").path("devices")) {
            controller.delete("/onos/v1/devices/" + device.path("id").asText());
        }
        // Learned RPs outlive a configuration, as they should, and would misdirect the next scenario.
        if (sent().stream().anyMatch(frame -> frame.pim(Bootstrap.class).isPresent())) {
            controller.deactivateApp();
            controller.activateApp();
        }
    }

    /** All that has left the edges, but for other routers' unicast PIM, which the fabric relays with their faults. */
    List<Frame> sent() {
        Set<String> heard = edges.stream()
                .flatMap(edge -> edge.lan().frames().stream()
                        .filter(frame -> !frame.sourceMac().equals(edge.mac())))
                .filter(frame -> frame.protocol() == Frame.PIM)
                .filter(frame -> !Address.parse(frame.destination()).isMulticast())
                .map(Fabric::message)
                .collect(Collectors.toSet());
        return edges.stream()
                .map(Edge::port)
                .distinct()
                .flatMap(port -> port.sent().stream())
                .filter(frame -> frame.protocol() != Frame.PIM || !heard.contains(message(frame)))
                .toList();
    }

    private static String message(Frame frame) {
        return frame.source() + " " + HexFormat.of().formatHex(frame.payload());
    }
}
