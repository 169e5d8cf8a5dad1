package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.prune;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RouteView;

/** What the router offers its operator. */
class RouterTest extends Scenario {
    @Test
    void aChangeElsewhereSendsNothingForARunningStream() {
        receiver.joins(source, ssmGroup);
        ForwardingEntry before = rig.entry(source, ssmGroup);
        rig.clearLogs();
        rig.route(RPS, rpSibling);
        rig.lan("added", "10.0.5.10");
        assertThat(rig.entry(source, ssmGroup)).isSameAs(before);
        assertThat(sourceSide.messages(PimMessage.class)).isEmpty();
    }

    @Test
    void shutsDownWithPrunesAndThenGoodbyes() {
        receiver.joins(source, ssmGroup);
        rig.clearLogs();
        rig.act(Router::shutDown);
        assertThat(sourceSide.messages(PimMessage.class))
                .extracting(PimMessage::type)
                .containsExactly(PimType.JOIN_PRUNE, PimType.HELLO);
        assertThat(upstream.received()).containsExactly(prune(source, ssmGroup));
        assertThat(sourceSide.messages(Hello.class).get(0).holdtimeSeconds()).hasValue(0);
        assertThat(rig.entryCount()).isZero();
        rig.act(router -> assertThat(router.runningTimers()).isZero());
    }

    @Test
    void clearingRoutesForgetsJoinsAndKeepsMembersServed() {
        receiver.joins(source, ssmGroup);
        downstream.sends(join(source, ssmGroup), joinShared(rp, group));
        rig.act(router -> router.clearRoutes(ssmGroup));
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
        assertThat(rpNeighbor.sendsData(source, group)).containsExactly(downlink);
    }

    @Test
    void pagesThroughEveryRouteOnce() {
        for (int index = 1; index <= 5; index++) {
            downstream.sends(join(address("10.8.0." + index), group), join(source, address("232.1.1." + index)));
        }
        downstream.sends(joinShared(rp, group), joinAll(rp));
        List<RouteView> paged = new ArrayList<>(rig.view().routes(null, null, 1));
        for (int seen = 0; seen < paged.size(); ) {
            seen = paged.size();
            RouteView last = paged.get(seen - 1);
            paged.addAll(rig.view().routes(last.group(), last.source() == null ? anySource : last.source(), 2));
        }
        assertThat(paged)
                .hasSize(12)
                .hasSize(rig.view().routeCount())
                .isEqualTo(rig.view().routes(null, null, 100));
    }

    @Test
    void showsTheFlagsThatOperatorsKnow() {
        receiver.joins(group);
        receiver.joins(source, ssmGroup);
        rpNeighbor.sendsData(source, group);
        upstream.sendsData(source, group);
        sender.sendsData(address("239.2.2.2"));
        assertThat(rig.view().route(null, group).flags()).isEqualTo("SJC");
        assertThat(rig.view().route(source, group).flags()).isEqualTo("CJT");
        assertThat(rig.view().route(source, ssmGroup).flags()).isEqualTo("sTI");
        assertThat(rig.view().route(sender.address(), address("239.2.2.2")).flags())
                .isEqualTo("FPT");
    }

    @Test
    void journalsEachChangeWithItsCause() {
        long start = rig.view().events(0).size();
        downstream.sends(join(source, ssmGroup));
        assertThat(rig.view().events(start))
                .extracting(EventView::kind, EventView::interfaceName, EventView::cause)
                .containsExactly(
                        tuple(EventView.Kind.DOWNSTREAM, downlink.name(), "a Join from " + downstream.linkAddress()),
                        tuple(EventView.Kind.UPSTREAM, sourceSide.name(), "an interface wants it"));
    }
}
