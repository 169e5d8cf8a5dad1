package org.pimfabric.router.dense;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.StateRefresh;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.RouteView;

/** {@code group} is dense, and only {@code upstream} and {@code downstream} are neighbours. */
abstract class DenseScenario extends Scenario {
    static final long PRUNE_HOLDTIME = 210_000;
    static final long GRAFT_RETRY_PERIOD = 3_000;
    static final long REFRESH_INTERVAL = 60_000;
    static final long SOURCE_LIFETIME = 210_000;

    Entry join;
    Entry prune;

    @BeforeEach
    final void makeTheGroupDense() {
        rig.configure(config -> config.denseGroups(List.of(rig.addresses.prefix("238.0.0.0/8"))));
        group = address("238.1.1.1");
        join = Entry.joinDense(source, group);
        prune = Entry.pruneDense(source, group);
        rpNeighbor.saysGoodbye();
        rig.clearLogs();
    }

    /** One packet comes from upstream. Returns where it goes. */
    final List<Lan> data() {
        return upstream.sendsData(source, group);
    }

    final RouteView route() {
        return requireNonNull(rig.view().route(source, group), "there is no route");
    }

    /** Returns a State Refresh as {@code upstream} would pass it on. */
    final StateRefresh.Builder refresh() {
        return StateRefresh.builder(source, group, address("10.8.0.254"))
                .preference(Rig.PREFERENCE)
                .metric(BETTER)
                .maskLength(family.bits() - 8)
                .ttl(16)
                .intervalSeconds(60);
    }

    final void acknowledge(Peer from) {
        from.sends(JoinPrune.graft(from.linkAddress(), Entry.groupSets(join))
                .acknowledgement(from.lan().linkAddress()));
    }

    /** Returns the dense-mode messages sent on a link since the logs were cleared, such as "Prune Assert". */
    static String sentOn(Lan lan) {
        List<String> names = new ArrayList<>();
        for (PimMessage message : lan.messages(PimMessage.class)) {
            switch (message.type()) {
                case JOIN_PRUNE ->
                    Entry.in((JoinPrune) message).forEach(entry -> names.add(nameOf(entry, (JoinPrune) message, lan)));
                case GRAFT -> names.add("Graft");
                case GRAFT_ACK -> names.add("GraftAck");
                case STATE_REFRESH -> names.add("StateRefresh");
                case ASSERT ->
                    names.add(((Assert) message).metric() == Assert.INFINITE_METRIC ? "AssertCancel" : "Assert");
                default -> {}
            }
        }
        return names.isEmpty() ? "-" : String.join(" ", names);
    }

    private static String nameOf(Entry entry, JoinPrune message, Lan lan) {
        if (entry.isJoin()) {
            return "Join";
        }
        return message.upstream().equals(lan.linkAddress()) ? "PruneEcho" : "Prune";
    }
}
