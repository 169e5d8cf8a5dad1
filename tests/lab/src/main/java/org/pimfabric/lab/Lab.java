package org.pimfabric.lab;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.InterfaceAddress;

/** One scenario: describe a network, {@link #start} it, and play. Only one is open at a time. */
public final class Lab implements AutoCloseable {
    private final Site site = Site.get();
    private final Path folder;
    private final Devices devices = new Devices();
    private final List<Fabric> fabrics = new ArrayList<>();
    private final List<LegacyRouter<?>> routers = new ArrayList<>();
    private final Deque<Runnable> beforeUnplugging = new ArrayDeque<>();
    private final Deque<Runnable> afterUnplugging = new ArrayDeque<>();
    private String captureFilter = "";
    private Set<String> ofdpaSwitches = Set.of();

    /** Opens a scenario whose captures and reports go into a folder of this name. */
    public Lab(String name) {
        folder = Io.emptyFolder(site.folder().resolve(name));
    }

    /**
     * Adds a fabric. A scenario's second fabric gets a controller of its own, which takes as long to boot as the first.
     *
     * @param paths switches joined by links: "s1-s2-s3-s1" is a ring, and "s1-s2", "s1-s3" a fork
     */
    public Fabric fabric(String... paths) {
        Fabric fabric = new Fabric(this, paths);
        fabrics.add(fabric);
        return fabric;
    }

    /** Narrows the captures of the LANs and edges that are added from now on, by a pcap filter. */
    public void capturesOnly(String filter) {
        captureFilter = filter;
    }

    /** Has ONOS treat the switches of these names with its OF-DPA driver, in the fabrics that are added from now on. */
    public void usesOfdpaOn(String... switches) {
        ofdpaSwitches = Set.of(switches);
    }

    boolean isOfdpa(String switchName) {
        return ofdpaSwitches.contains(switchName);
    }

    String captureFilter() {
        return captureFilter;
    }

    public Lan lan(String name) {
        return new Lan(this, name);
    }

    /** Adds a host. Its addresses are of either family, and have prefix lengths. */
    public Host host(String name, Wire wire, String... addresses) {
        return new Host(
                this,
                name,
                wire.lan(),
                Arrays.stream(addresses).map(InterfaceAddress::parse).toList());
    }

    public Peer peer(String name, Wire wire, String... addresses) {
        return new Peer(host(name, wire, addresses));
    }

    public Frr frr(String name) {
        return add(new Frr(name, site.routers()));
    }

    public Pimd pimd(String name) {
        return add(new Pimd(name, site.routers()));
    }

    private <R extends LegacyRouter<R>> R add(R router) {
        routers.add(router);
        onClose(router::stop);
        return router;
    }

    /** Starts the routers and the product, and waits until the fabrics' links are known and their edges listen. */
    public void start() {
        List<Controller> controllers = new ArrayList<>();
        for (Fabric fabric : fabrics) {
            controllers.add(controllers.isEmpty() ? sharedController(fabric) : ownController(Site.project(), fabric));
        }
        startRouters();
        for (int i = 0; i < fabrics.size(); i++) {
            fabrics.get(i).start(controllers.get(i));
        }
        fabrics.forEach(Fabric::awaitRunning);
    }

    /** Starts the product for a scenario with one fabric, and does not wait for its edges: some of its switches are not to work. */
    public void startUnchecked() {
        Fabric fabric = fabrics.get(0);
        fabric.start(sharedController(fabric));
        Wait.until("the configuration is applied", () -> fabric.log().contains("Configuration applied"));
    }

    /** As {@link #start}, for a scenario with one fabric, which gets three controllers of its own. */
    public Cluster startOnCluster() {
        Fabric fabric = fabrics.get(0);
        Cluster cluster = new Cluster(this, fabric);
        startRouters();
        cluster.connect();
        fabric.awaitRunning();
        return cluster;
    }

    /** As {@link #start}, for a scenario with one fabric, which gets a controller from the build in another folder. */
    public void startOnBuildIn(Path project) {
        Fabric fabric = fabrics.get(0);
        Controller controller = ownController(project, fabric);
        startRouters();
        fabric.start(controller);
        fabric.awaitRunning();
    }

    /** Starts the legacy routers that do not run yet. Without {@link #start}, switches have only rules put in by hand. */
    public void startRouters() {
        routers.forEach(LegacyRouter::start);
    }

    private Controller sharedController(Fabric fabric) {
        onCloseLast(() -> {
            if (fabric.isStarted() && fabric.controller().isRunning()) {
                fabric.forget();
            }
        });
        return site.controller(fabric.netcfg());
    }

    private Controller ownController(Path project, Fabric fabric) {
        Controller controller = new Controller(project, file(Devices.newName("controller")), fabric.netcfg());
        onCloseLast(controller::stop);
        return controller;
    }

    /** What tshark finds wrong in the frames that have left the fabrics, which are saved as sent.pcap. */
    public List<String> faultsInSentFrames() {
        List<Frame> sent = fabrics.stream()
                .flatMap(fabric -> fabric.sent().stream())
                .sorted(Comparator.comparing(Frame::time))
                .toList();
        return sent.isEmpty() ? List.of() : Tshark.faults(Capture.save(sent, file("sent.pcap")));
    }

    /** The state of everything, for a person. */
    public String report() {
        Report report = new Report();
        fabrics.forEach(report::add);
        routers.forEach(report::add);
        return report + "==== captures and logs: " + folder + "\n";
    }

    /** A place for a file that is kept after the run. */
    public Path file(String name) {
        return folder.resolve(name);
    }

    /** Adds a step to {@link #close}; the last added runs first. */
    public void onClose(Runnable step) {
        beforeUnplugging.push(step);
    }

    /** Adds a step that runs once the switches and wires are gone. */
    void onCloseLast(Runnable step) {
        afterUnplugging.push(step);
    }

    Devices devices() {
        return devices;
    }

    /** Runs every step even if one fails, so that the next scenario finds the site clean. */
    @Override
    public void close() {
        List<Runnable> steps = new ArrayList<>(beforeUnplugging);
        steps.add(devices::close);
        steps.addAll(afterUnplugging);
        IllegalStateException failure = new IllegalStateException("The scenario could not be cleared away.");
        for (Runnable step : steps) {
            try {
                step.run();
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
        }
        if (failure.getSuppressed().length > 0) {
            throw failure;
        }
    }
}
