package org.pimfabric.onos;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.onosproject.cluster.NodeId;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.config.Configuration;
import org.pimfabric.config.LiveConfiguration;
import org.pimfabric.config.Problem;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.onos.cluster.ClusterWideService;
import org.pimfabric.onos.cluster.Election;
import org.pimfabric.onos.cluster.LeaderPeriod;
import org.pimfabric.onos.cluster.MasterLink;
import org.pimfabric.onos.cluster.Relay;
import org.pimfabric.onos.cluster.Store;
import org.pimfabric.onos.cluster.UnknownRules;
import org.pimfabric.onos.config.StoredConfiguration;
import org.pimfabric.onos.engine.EventLoop;
import org.pimfabric.onos.services.OpenFlowChannel;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.Refresher;
import org.pimfabric.southbound.packets.Classifiers;
import org.pimfabric.southbound.packets.LocalMaster;
import org.pimfabric.southbound.packets.PacketTap;
import org.pimfabric.southbound.packets.SwitchReport;
import org.pimfabric.southbound.reconcile.Cleanup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The app on one ONOS node, leader or not, from its activation to its end. */
final class Node {
    private static final Logger LOG = LoggerFactory.getLogger(Node.class);

    /** ONOS applies a posted file key by key, and the states between are not meant to be run. */
    private static final long QUIET_MILLIS = 250;

    private static final long ANNOUNCE_MILLIS = 1_000;

    private final Platform platform;
    private final EventLoop loop = new EventLoop("pimfabric-node", () -> true);
    private final LiveConfiguration live = new LiveConfiguration();
    private final DataPlaneCounters counters = new DataPlaneCounters();
    private final AtomicLong changes = new AtomicLong();
    private final AtomicBoolean stopped = new AtomicBoolean();

    private final Store store;
    private final UnknownRules unknownRules;
    private final StoredConfiguration netcfg;
    private final Election election;
    private final PacketTap tap;
    private final Relay relay;
    private final ClusterWideService service;
    private final Refresher<JsonNode> configuration;
    private final OpenFlowChannel channel;
    private final MasterLink masters;

    /** Null until a configuration, be it an empty one, has been accepted: a router must not take over without. */
    private volatile @Nullable Configuration accepted;

    Node(Platform platform) {
        this.platform = platform;
        store = platform.store();
        unknownRules = new UnknownRules(platform, store, loop);
        netcfg = new StoredConfiguration(
                platform.onos().netcfg(),
                platform.configRegistry(),
                platform.onos().appId(),
                this::configurationChanged);
        election = new Election(platform, store, loop, this::newPeriod, this::configure);
        tap = new PacketTap(platform.onos(), counters, this::reported);
        channel = new OpenFlowChannel(platform.onos().appId(), this::reported);
        masters = new MasterLink(
                election.self(),
                platform.onos().mastership(),
                platform.messaging(),
                new LocalMaster(platform.onos().packets(), channel::examine));
        relay = new Relay(platform.messaging(), counters);
        service = new ClusterWideService(platform, election);
        configuration = new Refresher<>(loop, netcfg::read, this::apply);
    }

    void start() {
        netcfg.register();
        relay.start(this::relayed, unknownRules::allAreKnown);
        service.start();
        unknownRules.start();
        tap.start();
        channel.start();
        masters.start();
        election.start();
        configurationChanged();
        loop.execute(this::announce);
    }

    PimFabricService service() {
        return service;
    }

    private LeaderPeriod newPeriod() {
        store.migrateSettings(ownedFlowSetting -> {
            Classifiers.adoptThoseOfFirstRelease(platform.onos());
            if (ownedFlowSetting) {
                unknownRules.adopt();
            }
        });
        unknownRules.keepAtBoot();
        return new LeaderPeriod(platform.onos(), masters, store, counters, live, netcfg::storeJoins);
    }

    private void reported(SwitchReport report) {
        LeaderPeriod period = election.period();
        NodeId leader = election.leader();
        if (period != null) {
            period.accept(report);
        } else if (leader != null && !leader.equals(election.self())) {
            relay.forward(report, leader);
        }
    }

    private void relayed(byte[] bytes) {
        LeaderPeriod period = election.period();
        SwitchReport report = tap.decode(bytes);
        if (period != null && report != null) {
            period.accept(report);
        }
    }

    /** It repeats, for nodes that start later. */
    private void announce() {
        loop.schedule(ANNOUNCE_MILLIS, this::announce);
        LeaderPeriod period = election.period();
        if (period != null && period.onosKnowsEveryRule()) {
            unknownRules.allAreKnown();
            relay.announceRulesKnown();
        }
        unknownRules.review();
        masters.announce();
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
        List<Problem> errors = live.offer(read);
        Configuration current = live.current();
        if (errors.isEmpty() || accepted != null) {
            accepted = current;
            tap.use(new Edges(current.edges()), current.switchPolicy());
            configure(election.period());
        }
        if (!errors.isEmpty()) {
            errors.forEach(error -> LOG.error("Configuration refused: {}", error));
        } else if (netcfg.hasSettings(read)) {
            current.warnings().forEach(warning -> LOG.warn("Configuration: {}", warning));
            LOG.info("Configuration applied: {} interfaces", current.edges().size());
        } else {
            LOG.info("Waiting for the network configuration apps/org.pimfabric/pim");
        }
    }

    private void configure(@Nullable LeaderPeriod period) {
        Configuration current = accepted;
        if (period != null && current != null) {
            period.configure(current);
        }
    }

    /** Ends the app on this node alone. The switches go on forwarding, and another node or a later run takes over. */
    void stop() throws InterruptedException {
        if (stopped.compareAndSet(false, true)) {
            try {
                halt();
            } finally {
                election.withdraw();
            }
        }
    }

    /** Ends the app for good: says goodbye to the neighbours and takes all it has made away, unless told to keep it. */
    void deactivate() throws InterruptedException {
        Configuration current = accepted;
        if (current != null && current.keepsForwardingWhenDeactivated()) {
            LOG.warn("The switches keep their rules and go on forwarding, as the configuration asks");
            stop();
        } else if (stopped.compareAndSet(false, true)) {
            LeaderPeriod period = election.period();
            if (period != null) {
                period.sayGoodbye();
            }
            try {
                halt();
                Cleanup.removeEverything(platform.onos());
                unknownRules.restore();
                store.clear();
            } finally {
                election.withdraw();
            }
        }
    }

    private void halt() throws InterruptedException {
        try {
            tap.stop();
            masters.stop();
            channel.stop();
            unknownRules.stop();
            relay.stop();
            service.stop();
            election.stop();
        } finally {
            loop.stop();
            // Last, because ONOS shows the app's configuration as removed from here on.
            netcfg.unregister();
        }
    }
}
