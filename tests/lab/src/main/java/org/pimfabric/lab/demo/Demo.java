package org.pimfabric.lab.demo;

import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.pimfabric.lab.Controller;
import org.pimfabric.lab.DataStream;
import org.pimfabric.lab.Delivery;
import org.pimfabric.lab.Edge;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Host;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Lan;
import org.pimfabric.lab.Packets;
import org.pimfabric.lab.Receiver;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Namespace;

/** A camera behind FRR sends a source-specific and an any-source stream over a ring of switches to two receivers. */
public final class Demo {
    private static final String SSM_GROUP = "232.1.1.1";
    private static final String ANY_SOURCE_GROUP = "239.1.1.1";
    private static final int USUAL_PORT = 8181;
    private static final int PACKETS_COUNTED = 300;
    private static final Duration BETWEEN_COUNTS = Duration.ofSeconds(30);
    private static final String MAP = """

              camera ---- FRR ---- s1 ---- s2             The four switches are one PIM router, and the RP.
              198.18.9.10    core  |       |
                                   s4 ---- s3
                           gallery |       | studio
                                  bob     alice
                          198.18.3.10     198.18.2.10
            """;

    private final Lab lab;
    private final Fabric fabric;
    private final Host camera;
    private final List<Host> viewers;
    private final List<Viewing> viewings = new ArrayList<>();

    private record Viewing(Receiver receiver, DataStream stream) {}

    private Demo(Lab lab) {
        this.lab = lab;
        fabric = lab.fabric("s1-s2-s3-s4-s1");
        Edge core = fabric.edge("core", "s1", "198.18.1.1/24");
        Edge studio = fabric.edge("studio", "s3", "198.18.2.1/24");
        Edge gallery = fabric.edge("gallery", "s4", "198.18.3.1/24");
        fabric.route("198.18.9.0/24", "198.18.1.2").rp(core.address(), "239.0.0.0/8");
        Lan field = lab.lan("field");
        lab.frr("frr").on(core, "198.18.1.2/24").on(field, "198.18.9.1/24").rp(core.address(), "239.0.0.0/8");
        camera = lab.host("camera", field, "198.18.9.10/24");
        viewers = List.of(lab.host("alice", studio, "198.18.2.10/24"), lab.host("bob", gallery, "198.18.3.10/24"));
    }

    /** The lab is never closed: it ends with this process, however that ends. */
    public static void main(String[] arguments) {
        try {
            say("Building this network in namespaces of its own:");
            System.out.println(MAP);
            new Demo(new Lab("scenario")).run(Boolean.getBoolean("demo.once"), Integer.getInteger("demo.port", 0));
            System.exit(0);
        } catch (RuntimeException | AssertionError e) {
            System.err.println("The demo failed: " + e.getMessage());
            System.exit(1);
        }
    }

    private void run(boolean once, int port) {
        try {
            say("Starting ONOS with the app, Open vSwitch and FRR. This takes about a minute.");
            lab.start();
            startStreams();
            show("pimfabric-neighbors");
            show("pimfabric-mroute");
            count();
        } catch (RuntimeException | AssertionError e) {
            Io.write(lab.file("report.txt"), lab.report());
            System.err.println("The state of the network is in " + lab.file("report.txt"));
            throw e;
        }
        if (!once) {
            stayUp(port == 0 && isFree(USUAL_PORT) ? USUAL_PORT : port);
        }
    }

    private void startStreams() {
        say("alice and bob join (%s, %s) and (*, %s).".formatted(camera.address(), SSM_GROUP, ANY_SOURCE_GROUP));
        DataStream specific = camera.streams(SSM_GROUP);
        DataStream anySource = camera.streams(ANY_SOURCE_GROUP);
        for (Host viewer : viewers) {
            viewings.add(new Viewing(viewer.joins(camera, SSM_GROUP), specific));
            viewings.add(new Viewing(viewer.joins(ANY_SOURCE_GROUP), anySource));
        }
        viewings.forEach(viewing -> viewing.receiver().awaitsSteady(viewing.stream()));
    }

    private void show(String command) {
        System.out.println("\nonos> " + command + "\n" + fabric.console(command).stripTrailing());
    }

    private void count() {
        List<Integer> starts =
                viewings.stream().map(viewing -> viewing.stream().sent()).toList();
        String row = "%-9s %-25s %5s %9s %5s %8s  %s%n";
        System.out.printf("%n" + row, "Receiver", "Stream", "Sent", "Received", "Lost", "Doubled", "TTL");
        boolean perfect = true;
        for (int i = 0; i < viewings.size(); i++) {
            Viewing viewing = viewings.get(i);
            Packets packets = viewing.stream().from(starts.get(i), PACKETS_COUNTED);
            Delivery got = viewing.receiver().got(packets);
            System.out.printf(
                    row,
                    viewing.receiver().host().name(),
                    viewing.stream(),
                    packets.count(),
                    got.received(),
                    got.lost().size(),
                    got.doubled().size(),
                    viewing.stream().ttl() + " -> " + got.ttls().toString().replaceAll("[\\[\\]]", ""));
            perfect &= got.lost().isEmpty() && got.doubled().isEmpty();
        }
        if (!perfect) {
            throw new IllegalStateException("packets were lost or doubled");
        }
        System.out.println("\nEvery packet reached both receivers exactly once.");
    }

    private void stayUp(int port) {
        Controller controller = fabric.controller();
        System.out.printf(
                "%nOpen http://127.0.0.1:%d/onos/pimfabric/ as user %s with password %s%nCtrl-C ends the demo.%n%n",
                controller.publish(port).port(), Controller.ADMIN, controller.password(Controller.ADMIN));
        while (true) {
            Io.run(() -> Thread.sleep(BETWEEN_COUNTS.toMillis()));
            say("Received so far: "
                    + String.join(", ", viewings.stream().map(Demo::total).toList()));
        }
    }

    private static String total(Viewing viewing) {
        return "%s %d on %s"
                .formatted(
                        viewing.receiver().host().name(),
                        viewing.receiver().received(viewing.stream()),
                        viewing.stream().group());
    }

    private static boolean isFree(int port) {
        return Namespace.OUTSIDE.inside(() -> {
            try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return probe.isBound();
            } catch (BindException taken) {
                return false;
            }
        });
    }

    private static void say(String message) {
        System.out.println("==> " + message);
    }
}
