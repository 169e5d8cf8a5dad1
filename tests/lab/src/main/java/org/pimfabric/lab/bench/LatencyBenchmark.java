package org.pimfabric.lab.bench;

import java.util.Map;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Lab;

/** From an IGMP report to the first packet, over three switches, against the least that an ONOS app can do. */
final class LatencyBenchmark {
    private LatencyBenchmark() {}

    static void run(Lab lab, boolean full) {
        Fabric fabric = lab.fabric("s1-s2-s3");
        JoinProbe probe = new JoinProbe(lab, fabric, "s1", "s3", "198.18.9");
        lab.start();
        Samples ours = measure(probe, full);
        Samples bare = Baseline.insteadOfTheApp(lab, fabric, baseline -> {
            baseline.start(Map.of("hops", Baseline.hops(fabric, probe.field, probe.studio)));
            return measure(probe, full);
        });
        Table.heading("IGMP report to first packet, three switches");
        Table.row("PIM Fabric", ours, "ms");
        Table.row("minimal ONOS packet processor", bare, "ms");
        Table.atMost("times as long, median", ours.median() / bare.median(), 1.5);
        Table.atMost("times as long, p99", ours.p99() / bare.p99(), 3);
    }

    private static Samples measure(JoinProbe probe, boolean full) {
        return Samples.of(full ? 100 : 5, full ? 200 : 10, probe::joinOnce);
    }
}
