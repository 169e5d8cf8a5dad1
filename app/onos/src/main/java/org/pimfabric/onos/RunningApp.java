package org.pimfabric.onos;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.config.NetworkConfigService;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.config.Configuration;
import org.pimfabric.config.LiveConfiguration;
import org.pimfabric.config.Problem;
import org.pimfabric.diagnosis.Backend;
import org.pimfabric.diagnosis.Diagnosis;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.router.Router;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.Refresher;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of the app, from its activation on this node to its end. */
final class RunningApp implements Backend {
    private static final Logger LOG = LoggerFactory.getLogger(RunningApp.class);

    /** ONOS applies a posted file key by key, and the states between are not meant to be run. */
    private static final long QUIET_MILLIS = 250;

    private final EventLoop loop = new EventLoop();
    private final LiveConfiguration live = new LiveConfiguration();
    private final AtomicLong changes = new AtomicLong();
    private final AtomicBoolean stopped = new AtomicBoolean();
    private final Engine engine;
    private final Netcfg netcfg;
    private final Refresher<JsonNode> configuration;
    private final PimFabricService service;

    RunningApp(Onos onos, ApplicationId appId, NetworkConfigService configs, NetworkConfigRegistry registry) {
        engine = new Engine(onos, loop);
        netcfg = new Netcfg(configs, registry, appId, this::configurationChanged);
        configuration = new Refresher<>(loop, netcfg::read, this::apply);
        service = new Diagnosis(this, live);
    }

    void start() {
        netcfg.register();
        engine.southbound().start();
        configurationChanged();
    }

    PimFabricService service() {
        return service;
    }

    private void configurationChanged() {
        long change = changes.incrementAndGet();
        loop.schedule(QUIET_MILLIS, () -> {
            if (change == changes.get()) {
                configuration.refresh();
            }
        });
    }

    private void apply(JsonNode read) {
        if (stopped.get()) {
            return;
        }
        List<Problem> errors = live.offer(read);
        Configuration current = live.current();
        engine.configure(current);
        if (!errors.isEmpty()) {
            errors.forEach(error -> LOG.error("Configuration refused: {}", error));
        } else if (netcfg.hasSettings(read)) {
            current.warnings().forEach(warning -> LOG.warn("Configuration: {}", warning));
            LOG.info("Configuration applied: {} interfaces", current.edges().size());
        } else {
            LOG.info("Waiting for the network configuration apps/org.pimfabric/pim");
        }
    }

    /** Ends the run on this node alone. The switches go on forwarding. */
    void stop() throws InterruptedException {
        if (stopped.compareAndSet(false, true)) {
            halt();
        }
    }

    /** Ends the run for good: says goodbye to the neighbours, and takes every rule, group and meter away. */
    void withdraw() throws InterruptedException {
        if (stopped.compareAndSet(false, true)) {
            loop.execute(engine::sayGoodbye);
            halt();
            engine.southbound().removeEverything();
        }
    }

    private void halt() throws InterruptedException {
        try {
            engine.southbound().stop();
            netcfg.unregister();
        } finally {
            loop.stop();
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
        netcfg.storeJoins(joins);
    }
}
