package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.forwarding.SourceGroup;

/** LANs, routers and hosts on one clock. All chance comes from the seed, so the same calls give the same run. */
public final class Network {
    /** A PIM message that a router put on a LAN. */
    public record Message(long time, Attachment from, PimMessage message) {}

    private final Random random;
    private final List<Family> families;
    private final Scheduler scheduler = new Scheduler();
    private final Census census = new Census();
    private final Routing routing = new Routing(this);
    private final List<Lan> lans = new ArrayList<>();
    private final List<Node> nodes = new ArrayList<>();
    private final List<Host> hosts = new ArrayList<>();
    private final Set<SourceGroup> streams = new TreeSet<>();
    private final List<Message> messages = new ArrayList<>();
    private Weather weather = Weather.CALM;
    private Observer observer = new Observer() {};
    private @Nullable Consumer<String> tracer;

    public Network(long seed, List<Family> families) {
        // Random's first draws are much alike for seeds that are close.
        this.random = new Random(new SplittableRandom(seed).nextLong());
        this.families = List.copyOf(families);
    }

    public Lan lan(String name) {
        Lan lan = new Lan(this, name, lans.size() + 1);
        lans.add(lan);
        return lan;
    }

    public Node router(String name, Hardware hardware, Lan... attachedTo) {
        Node node = new Node(this, name, hardware);
        nodes.add(node);
        List.of(attachedTo).forEach(node::attach);
        return node;
    }

    public Host host(String name, Lan lan) {
        Host host = new Host(this, name, lan);
        hosts.add(host);
        lan.hosts.add(host);
        return host;
    }

    /** Starts every router, and gives each its routes. */
    public void start() {
        nodes.forEach(Node::start);
        nodes.forEach(Node::reconfigure);
    }

    public void advance(long millis) {
        scheduler.advance(millis);
    }

    public long now() {
        return scheduler.now();
    }

    public Random random() {
        return random;
    }

    public List<Family> families() {
        return families;
    }

    public Scheduler scheduler() {
        return scheduler;
    }

    public Census census() {
        return census;
    }

    public Routing routing() {
        return routing;
    }

    public List<Lan> lans() {
        return Collections.unmodifiableList(lans);
    }

    public List<Node> nodes() {
        return Collections.unmodifiableList(nodes);
    }

    public List<Host> hosts() {
        return Collections.unmodifiableList(hosts);
    }

    /** Returns the streams whose rules are checked: those that were ever sent, and those given to {@link #watch}. */
    public Set<SourceGroup> streams() {
        return Collections.unmodifiableSet(streams);
    }

    public void watch(SourceGroup stream) {
        streams.add(stream);
    }

    public List<Message> messagesSince(long time) {
        return messages.stream().filter(each -> each.time() >= time).toList();
    }

    Weather weather() {
        return weather;
    }

    public void setWeather(Weather value) {
        trace("the network", value::toString);
        weather = value;
    }

    Observer observer() {
        return observer;
    }

    public void setObserver(Observer value) {
        observer = value;
    }

    /** Has every frame and every change of state told as a line of text. */
    public void traceTo(Consumer<String> lines) {
        tracer = lines;
    }

    boolean isTracing() {
        return tracer != null;
    }

    public void trace(Object who, Supplier<String> what) {
        if (tracer != null) {
            tracer.accept(String.format(Locale.ROOT, "%9.3f %s %s", now() / 1000.0, who, what.get()));
        }
    }

    void sent(Station from, Frame frame) {
        trace(from, () -> "sends " + frame);
        if (from instanceof Attachment attachment && frame.message() instanceof PimMessage message) {
            messages.add(new Message(now(), attachment, message));
        }
    }
}
