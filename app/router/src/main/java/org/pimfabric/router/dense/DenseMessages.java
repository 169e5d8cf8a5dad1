package org.pimfabric.router.dense;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.StateRefresh;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.mode.Services;

/** Hands dense-mode messages to the machines that they are events for. */
public final class DenseMessages {
    /** Finds, or makes, the dense tree of a stream for a message on an interface; null if the gate refuses it. */
    public interface Trees {
        @Nullable
        DenseTree of(Interface on, SourceGroup stream);
    }

    private final Services services;
    private final Trees trees;

    public DenseMessages(Services services, Trees trees) {
        this.services = services;
        this.trees = trees;
    }

    /** Takes a group set of a Join/Prune whose upstream neighbour is us. */
    public void receive(Neighbor from, int holdtimeSeconds, JoinPrune.GroupSet set) {
        Interface on = from.on();
        forEach(from, set.group(), set.joins(), tree -> {
            tree.downstream.cancel(on, "a Join from " + from);
            tree.asserts.addressed(on);
        });
        forEach(from, set.group(), set.prunes(), tree -> {
            tree.downstream.receivePrune(on, holdtimeSeconds);
            tree.asserts.addressed(on);
        });
    }

    /** Takes a group set of a Join/Prune sent to another router on the link. */
    public void see(Neighbor from, Address to, JoinPrune.GroupSet set) {
        forEach(from, set.group(), set.joins(), tree -> {
            if (from.on() == tree.rpfInterface() && to.equals(tree.rpfPrime())) {
                tree.upstream.seeJoin();
            }
        });
        forEach(from, set.group(), set.prunes(), tree -> {
            if (from.on() == tree.rpfInterface()) {
                tree.upstream.seePrune();
            }
        });
    }

    /** Takes the dense group sets of a Graft to us. What is refused is not acknowledged, and so is asked for again. */
    public void receiveGraft(Neighbor from, List<JoinPrune.GroupSet> sets) {
        Interface on = from.on();
        List<JoinPrune.GroupSet> acknowledged = new ArrayList<>();
        List<DenseTree> grafted = new ArrayList<>();
        for (JoinPrune.GroupSet set : sets) {
            List<EncodedSource> joins = forEach(from, set.group(), set.joins(), grafted::add);
            acknowledged.add(JoinPrune.GroupSet.of(set.group(), joins, set.prunes()));
        }
        services.link.send(
                on, from.address(), JoinPrune.graft(on.address(), acknowledged).acknowledgement(from.address()));
        for (DenseTree tree : grafted) {
            tree.downstream.cancel(on, "a Graft from " + from);
            tree.asserts.addressed(on);
            tree.host.grafted();
        }
    }

    public void receiveGraftAck(Neighbor from, JoinPrune.GroupSet set) {
        forEach(from, set.group(), set.joins(), tree -> {
            if (isFromRpfPrime(from, tree)) {
                tree.upstream.receiveGraftAck("a Graft-Ack");
            }
        });
    }

    /** 4.7.7: the RPT bit is ignored. */
    public void receive(Neighbor from, Assert message) {
        AssertMetric metric = AssertMetric.of(false, message.preference(), message.metric(), from.address());
        with(
                from,
                message.source(),
                message.group(),
                tree -> tree.asserts.receive(from, metric, PimTimers.ASSERT_TIME));
    }

    /** A State Refresh is an Assert first, which may make its sender RPF'(S). */
    public void receive(Neighbor from, StateRefresh message) {
        if (!services.context.config().stateRefresh() || message.intervalSeconds() == 0) {
            services.context
                    .counters()
                    .dropped(
                            from.on(),
                            message.intervalSeconds() == 0 ? "state-refresh-without-interval" : "state-refresh-off");
            return;
        }
        AssertMetric metric = AssertMetric.of(false, message.preference(), message.metric(), from.address());
        with(from, message.source(), message.group(), tree -> {
            boolean knownWinner = tree.asserts.winnerOn(from.on()) == from;
            tree.asserts.receive(from, metric, StateRefresher.assertTime(message));
            if (knownWinner && message.pruneNow() && !message.pruneIndicator()) {
                tree.asserts.repeatPrune(from, StateRefresher.assertTime(message));
            }
            if (isFromRpfPrime(from, tree)) {
                tree.upstream.evaluate();
                tree.upstream.receiveStateRefresh(message.pruneIndicator());
                tree.refresher.forward(from.on(), message);
                tree.keepAlive();
                tree.host.sourceRefreshed();
            }
        });
    }

    private static boolean isFromRpfPrime(Neighbor from, DenseTree tree) {
        return from.on() == tree.rpfInterface() && from.address().equals(tree.rpfPrime());
    }

    /**
     * Returns the entries that were acted on. 4.7.4 has the flags ignored, but a wildcard entry names an RP: it is a sparse
     * router's, and not for us.
     */
    private List<EncodedSource> forEach(
            Neighbor from, EncodedGroup group, List<EncodedSource> sources, Consumer<DenseTree> event) {
        List<EncodedSource> taken = new ArrayList<>();
        for (EncodedSource source : sources) {
            if (source.wildcard()) {
                services.context.counters().dropped(from.on(), "shared-tree-in-dense-mode");
            } else if (with(from, source.address(), group.address(), event)) {
                taken.add(source);
            }
        }
        return taken;
    }

    private boolean with(Neighbor from, Address source, Address group, Consumer<DenseTree> event) {
        if (!source.isUnicast()) {
            services.context.counters().dropped(from.on(), "bad-dense-source");
            return false;
        }
        DenseTree tree = trees.of(from.on(), SourceGroup.of(source, group));
        if (tree == null || !services.context.gate().admitsMessage(tree.route, from.on())) {
            return false;
        }
        tree.upstream.start();
        event.accept(tree);
        tree.route.touch();
        return true;
    }
}
