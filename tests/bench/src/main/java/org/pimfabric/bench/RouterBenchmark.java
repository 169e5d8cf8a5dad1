package org.pimfabric.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One message of new joins, from the frame in to the frame and the forwarding entries out, in a table of fixed size. */
@State(Scope.Thread)
public class RouterBenchmark {
    private final int routes = Jmh.size();
    private final TransitRouter router = new TransitRouter(routes);
    private int first = routes;
    private byte[] frame = new byte[0];

    @Setup(Level.Invocation)
    public void chooseNewRoutes() {
        first = first + 2 * Joins.PER_MESSAGE < Joins.NUMBERS ? first + Joins.PER_MESSAGE : routes;
        frame = Joins.frame(first, Joins.PER_MESSAGE, true);
    }

    @Benchmark
    public void join() {
        router.receive(frame);
    }

    @TearDown(Level.Invocation)
    public void pruneThem() {
        router.requireRoutes(routes + Joins.PER_MESSAGE);
        router.receive(Joins.frame(first, Joins.PER_MESSAGE, false));
    }
}
