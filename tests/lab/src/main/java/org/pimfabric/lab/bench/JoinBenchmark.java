package org.pimfabric.lab.bench;

import static org.pimfabric.lab.bench.LabBenchmarks.inLab;

import java.time.Instant;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Frr;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Lan;
import org.pimfabric.lab.os.Wait;

/** How fast many (S,G) joins from a neighbour are passed upstream, and how fast their flows are in the switches. */
final class JoinBenchmark {
    private static final int WARM_UPS = 5;
    private static final int RUNS = 9;

    private final boolean full;
    private final int fewer;
    private final int more;

    JoinBenchmark(boolean full) {
        this.full = full;
        this.fewer = full ? 10_000 : 1_000;
        this.more = 5 * fewer;
    }

    void passedUpstream() {
        Samples frrFewer = frrPassesOn(fewer, full ? RUNS : 1);
        Samples frrMore = frrPassesOn(more, full ? 3 : 1);
        inLab("joins", lab -> {
            Transit transit = twoSwitches(lab);
            Samples oursFewer = Samples.of(full ? WARM_UPS : 1, frrFewer.count(), () -> passOn(transit, fewer));
            compare("%,d (S,G) joins from a neighbour".formatted(fewer), "two switches", oursFewer, frrFewer, 3);
            Samples oursMore = Samples.of(0, frrMore.count(), () -> passOn(transit, more));
            compare("%,d (S,G) joins from a neighbour".formatted(more), "two switches", oursMore, frrMore, 10);
        });
    }

    /** Each run boots a controller, so none may be running. */
    void cold() {
        Samples frr = frrPassesOn(fewer, full ? 3 : 1);
        Samples ours = new Samples();
        while (ours.count() < frr.count()) {
            inLab("cold", lab -> {
                Transit transit = Transit.overTwoSpines(lab).start();
                ours.add(transit.passOn(fewer));
                transit.fabric.controller().kill();
            });
        }
        compare("The first %,d (S,G) joins after a start".formatted(fewer), "four switches", ours, frr, 5);
    }

    private static Transit twoSwitches(Lab lab) {
        return new Transit(lab, lab.fabric("s1-s2"), "s1", "s2").start();
    }

    private static double passOn(Transit transit, int streams) {
        double millis = transit.passOn(streams);
        transit.prune(streams);
        return millis;
    }

    private static Samples frrPassesOn(int streams, int runs) {
        return Samples.of(0, runs, () -> withFrr((frr, load) -> Samples.millis(load.join(streams), load.lastChange())));
    }

    /** The baseline of the row "heap", which is measured in another process. */
    double frrBytesPerRoute() {
        Samples bytes = Samples.of(
                0,
                full ? 3 : 1,
                () -> withFrr((frr, load) -> {
                    long before = frr.residentBytes();
                    load.join(fewer);
                    return (double) (frr.residentBytes() - before) / fewer;
                }));
        Table.heading("Growth of resident memory for each of %,d (S,G) routes".formatted(fewer));
        Table.row("FRR pimd, control plane only", bytes, "B");
        return bytes.median();
    }

    private static void compare(String joins, String switches, Samples ours, Samples frr, double target) {
        Table.heading(joins + ", all passed upstream");
        Table.row("PIM Fabric, " + switches, ours, "ms");
        Table.row("FRR pimd, control plane only", frr, "ms");
        Table.atLeast("times as fast as FRR", frr.median() / ours.median(), target);
    }

    /** A new pimd each time: it has no compiler to warm up, and it prunes as slowly as it joins. */
    private static double withFrr(ToDoubleBiFunction<Frr, JoinLoad> measurement) {
        try (Lab lab = new Lab("joins-frr")) {
            Lan up = lab.lan("up");
            Lan down = lab.lan("down");
            Frr frr = lab.frr("frr").on(up, JoinLoad.UPSTREAM_SIDE + "/24").on(down, JoinLoad.DOWNSTREAM_SIDE + "/24");
            frr.route(JoinLoad.SOURCES, JoinLoad.UPSTREAM);
            JoinLoad load = new JoinLoad(lab, up, down);
            lab.startRouters();
            Wait.until("FRR has both neighbours", () -> {
                load.sayHello();
                return !frr.neighbors(up).isEmpty() && !frr.neighbors(down).isEmpty();
            });
            return measurement.applyAsDouble(frr, load);
        }
    }

    void forwarding(Lab lab) {
        Transit transit = twoSwitches(lab);
        int warmUps = full ? WARM_UPS : 1;
        int runs = full ? RUNS : 1;
        Table.heading("%,d trees in the flow tables of two switches".formatted(fewer));
        Samples ours = Samples.of(warmUps, runs, () -> transit.installAndPrune(fewer));
        Table.row("PIM Fabric, from the first join", ours, "ms");
        String cost = costOfSteadyState(transit);
        Samples bare = Baseline.insteadOfTheApp(
                lab, transit.fabric, baseline -> Samples.of(warmUps, runs, () -> installBare(transit, baseline)));
        Table.row("ONOS, bare flows in one batch", bare, "ms");
        Table.atMost("times as long as bare flows", ours.median() / bare.median(), 1.5);
        Table.note(cost);
    }

    private double installBare(Transit transit, Baseline baseline) {
        Fabric fabric = transit.fabric;
        baseline.start(
                Map.of("hops", Baseline.hops(fabric, transit.up, transit.down), "trees", Integer.toString(fewer)));
        Machine.awaitIdle();
        int changes = fabric.ruleChanges();
        Instant start = Instant.now();
        transit.load.downstream().saysHello();
        double millis = Samples.millis(start, transit.awaitFlows(fewer, changes));
        baseline.stop();
        transit.awaitNoFlows();
        return millis;
    }

    /** Sends the joins twice, as a neighbour does each minute. */
    private String costOfSteadyState(Transit transit) {
        Fabric fabric = transit.fabric;
        transit.install(fewer);
        int before = fabric.ruleChanges();
        transit.load.refresh(fewer);
        // The console's answer comes from the router's own queue, behind the joins.
        fabric.console("pimfabric-neighbors");
        int changes = fabric.ruleChanges() - before;
        String entries = Table.entries(fabric);
        transit.prune(fewer);
        return "held: " + entries + "; rule changes caused by a periodic join: " + changes;
    }
}
