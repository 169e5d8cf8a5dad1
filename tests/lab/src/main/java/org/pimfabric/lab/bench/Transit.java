package org.pimfabric.lab.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.pimfabric.lab.Edge;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Switch;
import org.pimfabric.lab.os.Wait;

/** The product, with default settings, between the two neighbours of a {@link JoinLoad}. */
final class Transit {
    private static final Duration PATIENCE = Wait.LIMIT.multipliedBy(3);

    final Fabric fabric;
    final Edge up;
    final Edge down;
    final JoinLoad load;

    private final Lab lab;
    private final List<Switch> ends;

    Transit(Lab lab, Fabric fabric, String ingress, String egress) {
        this.lab = lab;
        this.fabric = fabric.route(JoinLoad.SOURCES, JoinLoad.UPSTREAM);
        up = fabric.edge("up", ingress, JoinLoad.UPSTREAM_SIDE + "/24");
        down = fabric.edge("down", egress, JoinLoad.DOWNSTREAM_SIDE + "/24");
        load = new JoinLoad(lab, up, down);
        ends = List.of(fabric.at(ingress), fabric.at(egress));
    }

    static Transit overTwoSpines(Lab lab) {
        return new Transit(lab, LeafSpine.in(lab), LeafSpine.LEAF_1, LeafSpine.LEAF_2);
    }

    Transit start() {
        lab.start();
        meetNeighbours();
        return this;
    }

    void meetNeighbours() {
        Wait.until("the router has both neighbours", PATIENCE, () -> {
            load.sayHello();
            String neighbours = fabric.console("pimfabric-neighbors");
            return neighbours.contains(JoinLoad.UPSTREAM)
                    && neighbours.contains(load.downstream().address());
        });
    }

    /** Joins the streams, and returns the milliseconds until the last join was upstream. */
    double passOn(int streams) {
        int changes = fabric.ruleChanges();
        double millis = Samples.millis(load.join(streams), load.lastChange());
        awaitFlows(streams, changes);
        return millis;
    }

    /** Joins the streams, and returns the milliseconds until the switches held their flows. */
    double install(int streams) {
        int changes = fabric.ruleChanges();
        return Samples.millis(load.join(streams), awaitFlows(streams, changes));
    }

    double installAndPrune(int streams) {
        double millis = install(streams);
        prune(streams);
        return millis;
    }

    void prune(int streams) {
        load.prune(streams);
        awaitNoFlows();
    }

    /** Counting a table stalls its switch, so it is done only once enough flow-mods have gone by. */
    Instant awaitFlows(int streams, int earlierChanges) {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (fabric.ruleChanges() < earlierChanges + ends.size() * streams || !holds(streams)) {
            if (Instant.now().isAfter(deadline)) {
                throw new IllegalStateException("the switches never held all " + streams + " flows");
            }
            LockSupport.parkNanos(Duration.ofMillis(2).toNanos());
        }
        return Instant.now();
    }

    /** Whether the first and the last switch each have a flow for so many streams. */
    boolean holds(int streams) {
        return ends.stream().allMatch(each -> streamFlows(each) >= streams);
    }

    void awaitNoFlows() {
        Wait.until(
                "the flows have gone",
                PATIENCE,
                () -> fabric.switches().stream().allMatch(each -> streamFlows(each) == 0));
    }

    /** The flows that name the load's source. */
    static int streamFlows(Switch each) {
        return each.flowCount("ip,nw_src=" + JoinLoad.SOURCE);
    }
}
