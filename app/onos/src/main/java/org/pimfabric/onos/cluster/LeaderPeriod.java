package org.pimfabric.onos.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.config.Configuration;
import org.pimfabric.config.LiveConfiguration;
import org.pimfabric.diagnosis.Backend;
import org.pimfabric.diagnosis.Diagnosis;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.onos.engine.Engine;
import org.pimfabric.onos.engine.EventLoop;
import org.pimfabric.onos.engine.RecoveredState;
import org.pimfabric.router.Router;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.packets.SwitchMaster;
import org.pimfabric.southbound.packets.SwitchReport;

/** The time for which this node leads, and runs the router. Any thread may call it. */
public final class LeaderPeriod implements Backend {
    private final long number;
    private final Lease lease;
    private final EventLoop loop;
    private final Checkpoint checkpoint;
    private final Engine engine;
    private final Consumer<JsonNode> joinsStore;
    private final PimFabricService service;

    /** Blocks while it reads what the last leader has left. Nothing happens until the lease is first confirmed. */
    public LeaderPeriod(
            Onos onos,
            SwitchMaster master,
            Store store,
            DataPlaneCounters counters,
            LiveConfiguration live,
            Consumer<JsonNode> joinsStore) {
        this.joinsStore = joinsStore;
        number = store.beginRun();
        lease = new Lease(EventLoop::clock);
        loop = new EventLoop("pimfabric", lease::await);
        checkpoint = new Checkpoint(loop, (shard, json) -> whileLeading(() -> store.writeTrees(shard, json)));
        NetworkCheckpoint topology = new NetworkCheckpoint(loop, json -> whileLeading(() -> store.writeTopology(json)));
        RecoveredState recovered =
                new RecoveredState(checkpoint.load(store.readTrees()), NetworkCheckpoint.load(store.readTopology()));
        engine = new Engine(onos, master, loop, counters, number, recovered, checkpoint::record, topology::record);
        service = new Diagnosis(this, live);
    }

    private void whileLeading(Runnable write) {
        if (!lease.isValid()) {
            throw new IllegalStateException("This node may have lost the leadership, and stores nothing");
        }
        write.run();
    }

    void start() {
        engine.southbound().start();
        engine.services().start();
    }

    long number() {
        return number;
    }

    Lease lease() {
        return lease;
    }

    PimFabricService service() {
        return service;
    }

    /** Whether ONOS may delete the rules that its stores lack. */
    public boolean onosKnowsEveryRule() {
        return lease.isValid() && engine.onosKnowsEveryRule();
    }

    public void configure(Configuration configuration) {
        loop.execute(() -> engine.configure(configuration));
    }

    public void accept(SwitchReport report) {
        engine.southbound().accept(report);
    }

    public void sayGoodbye() {
        loop.execute(engine::sayGoodbye);
        engine.services().withdraw();
    }

    /** Blocks. The switches go on forwarding. */
    void stop() throws InterruptedException {
        try {
            engine.services().stop();
            engine.southbound().stop();
            if (!lease.isValid()) {
                lease.end();
            }
            loop.stop();
            if (lease.isValid()) {
                checkpoint.finish();
            }
        } finally {
            lease.end();
        }
    }

    @Override
    public <T> CompletableFuture<T> onLoop(Supplier<T> turn) {
        return CompletableFuture.supplyAsync(turn, loop::execute);
    }

    @Override
    public Router router() {
        return engine.router();
    }

    @Override
    public long now() {
        return loop.now();
    }

    @Override
    public FabricView fabric() {
        return engine;
    }

    @Override
    public void storeJoins(JsonNode joins) {
        joinsStore.accept(joins);
    }
}
