package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.view.RouterView;

/** One router of the network: a fabric, its configuration, and a controller for as long as it runs. */
public final class Node {
    /** What the switches would do with a data packet: where it would leave, and whether the router would get it. */
    public record Treatment(List<String> exits, @Nullable Punt punt) {}

    private final Network network;
    private final String name;
    private final Hardware hardware;
    private final Wiring wiring;
    private final List<Attachment> attachments = new ArrayList<>();
    private RouterConfig config = RouterConfig.builder().build();
    private @Nullable Controller controller;

    Node(Network network, String name, Hardware hardware) {
        this.network = network;
        this.name = name;
        this.hardware = hardware;
        this.wiring = new Wiring(network.random(), hardware.switches());
    }

    /** Adds an interface: untagged, tagged, or tagged on the port of the one before it. */
    public Attachment attach(Lan lan) {
        int kind = network.random().nextInt(4);
        Port port = kind == 0 && !attachments.isEmpty()
                ? attachments.get(attachments.size() - 1).edge().port()
                : wiring.newEdgePort();
        int vlan = kind <= 1 ? 100 + lan.number() : Edge.UNTAGGED;
        Attachment attachment = new Attachment(this, lan, network.families(), port, vlan);
        attachments.add(attachment);
        lan.routers.add(attachment);
        return attachment;
    }

    public List<Attachment> attachments() {
        return Collections.unmodifiableList(attachments);
    }

    public Attachment on(Lan lan) {
        return named(lan.name());
    }

    public Attachment named(String interfaceName) {
        for (Attachment each : attachments) {
            if (each.name().equals(interfaceName)) {
                return each;
            }
        }
        throw new IllegalArgumentException(name + " has no interface " + interfaceName);
    }

    public RouterConfig config() {
        return config;
    }

    /** Takes effect at the next start or {@link #reconfigure}. Interfaces and routes are filled in then. */
    public void configure(UnaryOperator<RouterConfig.Builder> change) {
        config = change.apply(config.toBuilder()).build();
    }

    /** Applies the configuration, with the unicast routes that the network now calls for. */
    public void reconfigure() {
        if (controller != null) {
            configure(builder -> builder.interfaces(
                            attachments.stream().map(Attachment::config).toList())
                    .routes(network.routing().routesOf(this)));
            network.trace(this, () -> "is configured");
            RouterConfig applied = config;
            controller.step(router -> router.configure(applied));
        }
    }

    /** Starts with no state and empty switches. */
    public void start() {
        crash();
        network.trace(this, () -> "starts");
        controller = new Controller(network, this);
        reconfigure();
        controller.connect();
    }

    /** Stops without a word. */
    public void crash() {
        if (controller != null) {
            network.trace(this, () -> "crashes");
            controller.stop();
            controller = null;
            attachments.forEach(network.observer()::wentDown);
        }
    }

    public boolean isRunning() {
        return controller != null;
    }

    /** Mends the cable between its switches that is cut, or else cuts one. */
    public void cutsOrMendsACable() {
        network.trace(this, () -> "loses or regains a cable between its switches");
        wiring.cutOrMend();
        if (controller != null) {
            controller.rewired();
        }
    }

    public ControlFaults faults() {
        return running().faults();
    }

    public Hardware hardware() {
        return hardware;
    }

    Wiring wiring() {
        return wiring;
    }

    /** Returns when its switches were last found to hold all that it had asked for. */
    public long settledAt() {
        return running().settledAt();
    }

    /** Returns when the router last changed a forwarding entry. */
    public long entriesChangedAt() {
        return running().entriesChangedAt();
    }

    /** Returns how many flow-mods its switches have carried out. */
    public int flowMods() {
        return running().switches().flowMods();
    }

    public RouterView view() {
        return running().view();
    }

    /** Returns a number that changes whenever the switches' rules or cables do. */
    public long rulesVersion() {
        return running().rulesVersion();
    }

    /** Returns how many rules and groups for streams and their trunks the switches hold. */
    public int streamRules() {
        return running().switches().streamRules();
    }

    /** Tries a packet on the rules, and changes nothing. */
    public Treatment treatmentOf(Attachment in, IpPacket packet) {
        ModelSwitches.Fate fate = running().follow(in, Frame.multicast(in.mac(), packet));
        if (!fate.isSound()) {
            throw new Violation("the rules of " + name + " double " + packet + ", or let it out marked");
        }
        ModelSwitches.PacketIn punted = fate.packetIn;
        return new Treatment(
                fate.exits.stream().map(exit -> leavingBy(exit).name()).sorted().toList(),
                punted == null ? null : punted.punt());
    }

    void linkChanged(Attachment attachment) {
        if (controller != null) {
            network.trace(attachment, () -> attachment.isPlugged() ? "is up" : "is down");
            controller.edgeChanged();
        }
    }

    void enter(Attachment in, Frame frame) {
        running().enter(in, frame);
    }

    /** Puts a frame that leaves the fabric on its LAN. */
    void leave(ModelSwitches.At exit) {
        Attachment out = leavingBy(exit);
        if (!exit.frame().source().equals(out.mac())) {
            throw new Violation(out + " sends from " + exit.frame().source() + ", not its own MAC: " + exit.frame());
        }
        if (out.isUp() && !exit.frame().isMarked()) {
            out.lan().carry(out, exit.frame().inVlan(Edge.UNTAGGED));
        }
    }

    private Attachment leavingBy(ModelSwitches.At exit) {
        for (Attachment each : attachments) {
            if (each.edge().vlan() == exit.frame().vlan() && each.edge().port().equals(exit.port())) {
                return each;
            }
        }
        throw new Violation(name + " sends a frame out of " + exit.port() + " in VLAN "
                + exit.frame().vlan() + ", which is no interface");
    }

    private Controller running() {
        return Objects.requireNonNull(controller, "the router is not running");
    }

    public String describe() {
        return name + (isRunning() ? "" : " (down)") + ", " + hardware + ": "
                + attachments.stream()
                        .map(each -> each.name() + " "
                                + each.linkAddress(network.families().get(0))
                                + (each.isPlugged() ? "" : " (unplugged)"))
                        .toList();
    }

    @Override
    public String toString() {
        return name;
    }
}
