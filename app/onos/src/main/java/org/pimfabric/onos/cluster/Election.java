package org.pimfabric.onos.cluster;

import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.cluster.Leadership;
import org.onosproject.cluster.LeadershipEventListener;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.cluster.NodeId;
import org.pimfabric.onos.Platform;
import org.pimfabric.onos.engine.EventLoop;
import org.pimfabric.southbound.Refresher;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stands for ONOS's leadership, and keeps a {@link LeaderPeriod} running for just as long as this node holds it. */
public final class Election {
    private static final Logger LOG = LoggerFactory.getLogger(Election.class);
    private static final String TOPIC = "org.pimfabric";
    private static final long ROUND_MILLIS = Lease.MILLIS / 5;

    private final Platform platform;
    private final LeadershipService leadership;
    private final NodeId self;
    private final Store store;
    private final EventLoop loop;
    private final Callable<LeaderPeriod> newPeriod;
    private final Consumer<LeaderPeriod> onStart;
    private final Refresher<Boolean> rounds;
    private final LeadershipEventListener listener;

    private volatile @Nullable NodeId leader;
    private volatile @Nullable LeaderPeriod period;
    private boolean stopped;

    /** {@code newPeriod} may block; {@code onStart} runs on the loop. */
    public Election(
            Platform platform,
            Store store,
            EventLoop loop,
            Callable<LeaderPeriod> newPeriod,
            Consumer<LeaderPeriod> onStart) {
        this.platform = platform;
        this.store = store;
        this.loop = loop;
        this.newPeriod = newPeriod;
        this.onStart = onStart;
        leadership = platform.leadership();
        self = platform.cluster().getLocalNode().id();
        rounds = new Refresher<>(loop, this::round, leading -> {});
        listener = event -> {
            if (event.subject() != null && TOPIC.equals(event.subject().topic())) {
                leader = event.subject().leaderNodeId();
                rounds.refresh();
            }
        };
    }

    public void start() {
        leadership.addListener(listener);
        loop.execute(this::tick);
    }

    private void tick() {
        rounds.refresh();
        loop.schedule(ROUND_MILLIS, this::tick);
    }

    public NodeId self() {
        return self;
    }

    public @Nullable NodeId leader() {
        return leader;
    }

    /** Null unless this node leads. */
    public @Nullable LeaderPeriod period() {
        return period;
    }

    /** Rounds never overlap. */
    private synchronized boolean round() throws Exception {
        if (stopped) {
            return false;
        }
        Leadership known = leadership.getLeadership(TOPIC);
        boolean wouldStart = period == null && known != null && self.equals(known.leaderNodeId());
        if (known == null || !known.candidates().contains(self) || wouldStart) {
            // This also gets the truth from the store, whereas what is known here may be old.
            known = leadership.runForLeadership(TOPIC);
        }
        leader = known == null ? null : known.leaderNodeId();
        if (self.equals(leader) && period == null) {
            begin();
        }
        LeaderPeriod current = period;
        if (current != null && !(self.equals(leader) && renew(current))) {
            LOG.warn("This node is no longer the leader, and stops routing");
            current.lease().end();
            endPeriod();
        }
        return period != null;
    }

    private void begin() throws Exception {
        LeaderPeriod started = newPeriod.call();
        started.start();
        period = started;
        LOG.info("This node is the leader, and runs the router");
        loop.execute(() -> onStart.accept(started));
    }

    private boolean renew(LeaderPeriod current) {
        if (platform.cluster().getNodes().size() == 1) {
            current.lease().unopposed();
            return true;
        }
        long askedAt = EventLoop.clock();
        boolean latest = store.isLatest(current.number());
        if (latest) {
            current.lease().confirmedAsOf(askedAt);
        }
        return latest;
    }

    private void endPeriod() throws InterruptedException {
        LeaderPeriod ending = period;
        period = null;
        if (ending != null) {
            ending.stop();
        }
    }

    /** Blocks until the period, if any, has ended. The leadership is kept, so that no other node starts one yet. */
    public synchronized void stop() throws InterruptedException {
        stopped = true;
        leadership.removeListener(listener);
        endPeriod();
    }

    public void withdraw() {
        leadership.withdraw(TOPIC);
    }
}
