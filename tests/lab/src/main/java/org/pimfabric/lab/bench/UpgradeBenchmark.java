package org.pimfabric.lab.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.pimfabric.lab.Controller;
import org.pimfabric.lab.DataStream;
import org.pimfabric.lab.Delivery;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Host;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Packets;
import org.pimfabric.lab.Receiver;
import org.pimfabric.lab.os.Wait;

/** What running streams lose when the last release gives way to this build, in both ways that an operator has. */
final class UpgradeBenchmark {
    private static final Path RELEASE = Path.of(System.getProperty("bench.release"));
    private static final Path THIS_BUILD = Path.of(System.getProperty("lab.project"));
    private static final List<String> GROUPS = List.of("232.4.0.1", "232.4.0.2", "232.4.0.3", "239.4.0.1", "238.4.0.1");

    private final Fabric fabric;
    private final Host camera;
    private final List<Host> viewers;
    private final boolean full;

    private UpgradeBenchmark(Lab lab, boolean full) {
        this.full = full;
        fabric = LeafSpine.in(lab)
                .rp("198.18.9.1", "239.0.0.0/8")
                .configure("{denseGroups: ['238.0.0.0/8'], dataPlane: {keepForwardingWhenDeactivated: true}}");
        camera = lab.host("camera", fabric.edge("field", LeafSpine.LEAF_1, "198.18.9.1/24"), "198.18.9.10/24");
        viewers = List.of(
                lab.host("near", fabric.edge("stage", LeafSpine.LEAF_1, "198.18.1.1/24"), "198.18.1.10/24"),
                lab.host("far", fabric.edge("studio", LeafSpine.LEAF_2, "198.18.2.1/24"), "198.18.2.10/24"));
    }

    static void run(boolean full) {
        Table.title("An upgrade from the last release, under source-specific, any-source and dense streams");
        LabBenchmarks.inLab("upgrade-controller", lab -> {
            UpgradeBenchmark benchmark = new UpgradeBenchmark(lab, full);
            lab.startOnBuildIn(RELEASE);
            Fabric fabric = benchmark.fabric;
            benchmark.measure("the embedded ONOS", () -> fabric.controller().upgrade(fabric.netcfg()));
        });
        LabBenchmarks.inLab("upgrade-app", lab -> {
            UpgradeBenchmark benchmark = new UpgradeBenchmark(lab, full);
            lab.startOnBuildIn(THIS_BUILD);
            Controller controller = benchmark.fabric.controller();
            controller.replaceAppWithThatOf(RELEASE);
            benchmark.measure("the .oar alone", () -> controller.replaceAppWithThatOf(THIS_BUILD));
        });
    }

    private void measure(String what, Runnable upgrade) {
        Map<Receiver, DataStream> watched = new LinkedHashMap<>();
        for (String group : GROUPS) {
            DataStream stream = camera.streams(group, DataStream.Shape.USUAL.withRate(100));
            for (Host viewer : viewers) {
                Receiver receiver = group.startsWith("232.") ? viewer.joins(camera, group) : viewer.joins(group);
                watched.put(receiver.awaitsSteady(stream), stream);
            }
        }
        // The trees are stored a second after they change.
        Machine.pause(Duration.ofSeconds(5));
        Set<String> oldRules = streamRules();
        Map<DataStream, Integer> firsts = new HashMap<>();
        watched.values().forEach(stream -> firsts.put(stream, stream.sent()));

        Set<String> newRules = Machine.withSwitchesFirst(() -> {
            upgrade.run();
            Wait.until("no rule of the release is left", () -> Collections.disjoint(streamRules(), oldRules));
            Machine.pause(Duration.ofSeconds(full ? 100 : 10));
            return streamRules();
        });

        Map<DataStream, Packets> sent = new HashMap<>();
        firsts.forEach((stream, first) -> sent.put(stream, stream.from(first, stream.sent() - first)));
        int harmed = 0;
        for (Map.Entry<Receiver, DataStream> each : watched.entrySet()) {
            Delivery got = each.getKey().got(Objects.requireNonNull(sent.get(each.getValue())));
            harmed += got.lost().size() + got.doubled().size();
            if (!got.lost().isEmpty()) {
                Table.note("%s lost %d of %s, from packet %d on"
                        .formatted(
                                each.getKey().host().name(),
                                got.lost().size(),
                                each.getValue(),
                                got.lost().get(0)));
            }
        }
        Table.atMost("packets lost or doubled, " + what, harmed, 0);
        Table.note("the streams had %d flows, and now have %d".formatted(oldRules.size(), newRules.size()));
    }

    /** Without their counters. */
    private Set<String> streamRules() {
        return fabric.switches().stream()
                .flatMap(each -> each.flows().stream()
                        .filter(flow -> flow.contains("nw_src=198.18.9.10"))
                        .map(flow -> each.name() + " " + flow.substring(flow.indexOf("priority="))))
                .collect(Collectors.toSet());
    }
}
