package org.pimfabric.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.pimfabric.fabric.rules.InstantSwitches;
import org.pimfabric.fabric.topology.Topology;

/** Planning every tree, and replanning after one link fails, each until the last rule is written. */
public class PlannerBenchmark {
    /** A fabric with no tree yet. */
    @State(Scope.Thread)
    public static class Empty {
        LoadedFabric fabric = new LoadedFabric(0, new InstantSwitches());

        @Setup(Level.Iteration)
        public void build() {
            fabric = new LoadedFabric(Jmh.size(), new InstantSwitches());
        }
    }

    /** A fabric with all its trees, and the topology that it is about to have. */
    @State(Scope.Thread)
    public static class Planned {
        LoadedFabric fabric = new LoadedFabric(0, new InstantSwitches());
        Topology afterFailure = Topology.EMPTY;

        @Setup(Level.Iteration)
        public void build() {
            fabric = new LoadedFabric(Jmh.size(), new InstantSwitches());
            fabric.planAll();
            afterFailure = fabric.without(fabric.typicalLink());
        }
    }

    @Benchmark
    public void planAll(Empty state) {
        state.fabric.planAll();
    }

    @Benchmark
    public void failLink(Planned state) {
        state.fabric.change(state.afterFailure);
    }
}
