package org.pimfabric.lab.bench;

import static org.pimfabric.lab.bench.LabBenchmarks.inLab;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToDoubleBiFunction;
import org.pimfabric.lab.Edge;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Frr;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Lan;
import org.pimfabric.lab.Switch;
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
        Samples frrFewer = Samples.of(
                0, full ? RUNS : 1, () -> withFrr((frr, load) -> Samples.millis(load.join(fewer), load.lastChange())));
        Samples frrMore = Samples.of(
                0, full ? 3 : 1, () -> withFrr((frr, load) -> Samples.millis(load.join(more), load.lastChange())));
        inLab("joins", lab -> {
            TwoSwitches fabric = new TwoSwitches(lab);
            double cold = fabric.passOn(fewer);
            compare(
                    fewer,
                    Samples.of(full ? WARM_UPS - 1 : 0, frrFewer.count(), () -> fabric.passOn(fewer)),
                    frrFewer,
                    3);
            Table.note("the first burst after ONOS had started, which is not counted: %,.0f ms".formatted(cold));
            compare(more, Samples.of(0, frrMore.count(), () -> fabric.passOn(more)), frrMore, 10);
        });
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

    private static void compare(int trees, Samples ours, Samples frr, double target) {
        Table.heading("%,d (S,G) joins from a neighbour, all passed upstream".formatted(trees));
        Table.row("PIM Fabric, two switches", ours, "ms");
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
        TwoSwitches fabric = new TwoSwitches(lab);
        int warmUps = full ? WARM_UPS : 1;
        int runs = full ? RUNS : 1;
        Table.heading("%,d trees in the flow tables of two switches".formatted(fewer));
        Samples ours = Samples.of(warmUps, runs, () -> fabric.install(fewer));
        Table.row("PIM Fabric, from the first join", ours, "ms");
        String cost = fabric.costOfSteadyState(fewer);
        Samples bare = Baseline.insteadOfTheApp(
                lab, fabric.fabric, baseline -> Samples.of(warmUps, runs, () -> fabric.installBare(baseline, fewer)));
        Table.row("ONOS, bare flows in one batch", bare, "ms");
        Table.atMost("times as long as bare flows", ours.median() / bare.median(), 1.5);
        Table.note(cost);
    }

    /** The product between the two neighbours, with default settings. */
    private static final class TwoSwitches {
        private final Fabric fabric;
        private final Edge up;
        private final Edge down;
        private final JoinLoad load;

        TwoSwitches(Lab lab) {
            fabric = lab.fabric("s1-s2").route(JoinLoad.SOURCES, JoinLoad.UPSTREAM);
            up = fabric.edge("up", "s1", JoinLoad.UPSTREAM_SIDE + "/24");
            down = fabric.edge("down", "s2", JoinLoad.DOWNSTREAM_SIDE + "/24");
            load = new JoinLoad(lab, up, down);
            lab.start();
            load.sayHello();
            fabric.awaitConsole("pimfabric-neighbors", "down", load.downstream().address());
        }

        double passOn(int trees) {
            int changes = fabric.ruleChanges();
            double millis = Samples.millis(load.join(trees), load.lastChange());
            awaitFlows(trees, changes);
            prune(trees);
            return millis;
        }

        double install(int trees) {
            int changes = fabric.ruleChanges();
            double millis = Samples.millis(load.join(trees), awaitFlows(trees, changes));
            prune(trees);
            return millis;
        }

        double installBare(Baseline baseline, int trees) {
            baseline.start(Map.of("hops", Baseline.hops(fabric, up, down), "trees", Integer.toString(trees)));
            Machine.awaitIdle();
            int changes = fabric.ruleChanges();
            Instant start = Instant.now();
            load.downstream().saysHello();
            double millis = Samples.millis(start, awaitFlows(trees, changes));
            baseline.stop();
            awaitNoFlows();
            return millis;
        }

        /** Sends the joins twice, as a neighbour does each minute. */
        String costOfSteadyState(int trees) {
            int atStart = fabric.ruleChanges();
            load.join(trees);
            awaitFlows(trees, atStart);
            int before = fabric.ruleChanges();
            load.refresh(trees);
            // The console's answer comes from the router's own queue, behind the joins.
            fabric.console("pimfabric-neighbors");
            int changes = fabric.ruleChanges() - before;
            List<String> use = fabric.switches().stream()
                    .map(each -> "%s %,d flows and %d groups"
                            .formatted(
                                    each.name(),
                                    each.flowCount(""),
                                    each.groups().size()))
                    .toList();
            prune(trees);
            return "held: " + String.join(", ", use) + "; rule changes caused by a periodic join: " + changes;
        }

        private void prune(int trees) {
            load.prune(trees);
            awaitNoFlows();
        }

        /** Counting a table stalls its switch, so it is done only once enough flow-mods have gone by. */
        private Instant awaitFlows(int trees, int earlierChanges) {
            Instant deadline = Instant.now().plus(Wait.LIMIT.multipliedBy(3));
            while (fabric.ruleChanges() < earlierChanges + 2 * trees
                    || fabric.switches().stream().anyMatch(each -> streamFlows(each) < trees)) {
                if (Instant.now().isAfter(deadline)) {
                    throw new IllegalStateException("the switches never held all " + trees + " flows");
                }
                LockSupport.parkNanos(Duration.ofMillis(2).toNanos());
            }
            return Instant.now();
        }

        private void awaitNoFlows() {
            Wait.until(
                    "the flows have gone",
                    Wait.LIMIT.multipliedBy(3),
                    () -> fabric.switches().stream().allMatch(each -> streamFlows(each) == 0));
        }

        private static int streamFlows(Switch each) {
            return each.flowCount("ip,nw_src=" + JoinLoad.SOURCE);
        }
    }
}
