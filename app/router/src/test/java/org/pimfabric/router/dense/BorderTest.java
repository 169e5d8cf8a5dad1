package org.pimfabric.router.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinDense;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.prune;
import static org.pimfabric.router.rig.Entry.pruneAll;
import static org.pimfabric.router.rig.Entry.pruneDense;
import static org.pimfabric.router.rig.Entry.pruneRpt;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.packet.pim.StateRefresh;
import org.pimfabric.router.config.InterfaceConfig.Border;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.RouteView;

/** RFC 4601 Appendix A. The downlink faces a dense domain, in which {@code external} sends. */
class BorderTest extends Scenario {
    private Address external;

    @BeforeEach
    void faceADenseDomain() {
        external = address("10.7.0.1");
        rig.route("10.7.0.0/16", downstream);
        border(Border.EXPLICIT);
    }

    @ParameterizedTest(name = "Border bit {0}")
    @ValueSource(booleans = {false, true})
    void anExternalSourceIsRegisteredFromItsFirstPacketThoughWeAreNotDr(boolean borderBit) {
        rig.configure(config -> config.borderBit(borderBit));
        downstream.hello(options -> options.drPriority(100));
        IpPacket first = rig.packet(external, group);
        downstream.sends(first);
        assertThat(rpSide.sent(Register.class))
                .extracting(
                        sent -> sent.packet().destination(),
                        sent -> sent.message().border())
                .containsExactly(tuple(rp, borderBit));
        assertThat(rpSide.messages(Register.class).get(0).packet().payload()).isEqualTo(first.payload());
        assertThat(downstream.received()).isEmpty();
    }

    @Test
    void anExternalSourceThatNobodyWantsIsPrunedAndGraftedBackForAJoin() {
        registerAndStop();
        assertThat(downstream.received()).containsExactly(pruneDense(external, group));
        rpNeighbor.sends(join(external, group));
        assertThat(downstream.receivedGrafts()).containsExactly(joinDense(external, group));
        assertThat(downstream.sendsData(external, group)).containsExactly(rpSide);
        assertThat(downstream.received())
                .as("no sparse Join enters the dense domain")
                .hasSize(1);
    }

    @Test
    void stateRefreshKeepsAPrunedExternalSourceKnownToTheRp() {
        registerAndStop();
        clock.every(
                T_PERIODIC,
                () -> downstream.sends(StateRefresh.builder(external, group, address("10.7.0.254"))
                        .maskLength(0)
                        .ttl(9)
                        .intervalSeconds(60)
                        .pruneIndicator(true)
                        .build()));
        clock.every(SECOND, this::stopRegisters);
        clock.advance(3 * KEEPALIVE_PERIOD);
        assertThat(rig.view().route(external, group))
                .isNotNull()
                .extracting(RouteView::register)
                .isNotEqualTo(RouteView.Register.NO_INFO);
    }

    @Test
    void anExternalSourceReachesOurOwnMembersOnce() {
        receiver.joins(group);
        assertThat(downstream.sendsData(external, group)).containsExactly(hosts);
        assertThat(downstream.sendsData(external, group)).containsExactly(hosts);
        assertThat(rpNeighbor.received()).contains(pruneRpt(external, group));
    }

    @Test
    void anExternalSourceIsFloodedToAnotherDenseInterface() {
        sourceSide.configure(on -> on.border(Border.EXPLICIT));
        assertThat(downstream.sendsData(external, group)).containsExactly(sourceSide);
    }

    @Test
    void anExternalSsmSourceIsPrunedUntilSomebodyJoinsIt() {
        downstream.sendsData(external, ssmGroup);
        assertThat(downstream.received()).containsExactly(pruneDense(external, ssmGroup));
        receiver.joins(external, ssmGroup);
        assertThat(downstream.receivedGrafts()).containsExactly(joinDense(external, ssmGroup));
        assertThat(downstream.sendsData(external, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void anInternalSourceThatComesBackFromTheDenseDomainIsNotLetIn() {
        receiver.joins(group);
        assertThat(downstream.sendsData(source, group)).isEmpty();
        assertThat(rpSide.messages(Register.class)).isEmpty();
    }

    @Test
    void aWildcardBorderJoinsEveryRpWhileItHasANeighbour() {
        assertThat(rpNeighbor.received()).isEmpty();
        border(Border.WILDCARD);
        assertThat(rpNeighbor.received()).containsExactly(joinAll(rp));
        downstream.saysGoodbye();
        assertThat(rpNeighbor.received()).endsWith(pruneAll(rp));
    }

    @Test
    void aWildcardBorderFloodsAnInternalSourceAndMovesToItsTree() {
        border(Border.WILDCARD);
        assertThat(rpNeighbor.sendsData(source, group)).containsExactly(downlink);
        assertThat(upstream.received()).containsExactly(join(source, group));
        upstream.sendsData(source, group);
        clock.advance(SECOND);
        assertThat(upstream.sendsData(source, group)).containsExactly(downlink);
        assertThat(rpNeighbor.received()).contains(joinShared(rp, group), pruneRpt(source, group));
    }

    @Test
    void aDensePruneTakesASourceOffBothTreesAndAGraftBringsItBack() {
        border(Border.WILDCARD);
        rpNeighbor.sendsData(source, group);
        downstream.sends(pruneDense(source, group));
        assertThat(upstream.received()).endsWith(prune(source, group));
        assertThat(rpNeighbor.received()).contains(joinShared(rp, group), pruneRpt(source, group));
        clock.advance(100 * SECOND);
        downstream.grafts(joinDense(source, group));
        assertThat(downlink.messages(JoinPrune.class))
                .extracting(JoinPrune::type)
                .containsExactly(PimType.GRAFT_ACK);
        assertThat(upstream.received()).endsWith(join(source, group));
        assertThat(upstream.sendsData(source, group)).containsExactly(downlink);
    }

    @Test
    void aWildcardBorderPrunesItsOwnExternalSourceOffTheRpsTree() {
        border(Border.WILDCARD);
        downstream.sendsData(external, group);
        rpNeighbor.sendsData(external, group);
        assertThat(rpNeighbor.received()).contains(joinShared(rp, group), pruneRpt(external, group));
    }

    @Test
    void anExplicitBorderJoinsForItsStaticJoins() {
        downlink.configure(on -> on.staticJoins(List.of(StaticJoin.of(null, group), StaticJoin.of(source, ssmGroup))));
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group));
        assertThat(upstream.received()).containsExactly(join(source, ssmGroup));
        assertThat(rpNeighbor.sendsData(source, group)).containsExactly(downlink);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(downlink);
    }

    @Test
    void anExplicitBorderJoinsForAGraft() {
        downstream.grafts(joinDense(source, group));
        assertThat(upstream.received()).containsExactly(join(source, group));
        assertThat(upstream.sendsData(source, group)).containsExactly(downlink);
    }

    @Test
    void theBorderOriginatesStateRefreshForAnInternalSource() {
        sender.streams(sender.address(), group);
        clock.advance(T_PERIODIC);
        assertThat(downlink.messages(StateRefresh.class))
                .extracting(StateRefresh::source)
                .containsExactly(sender.address());
        assertThat(sourceSide.messages(StateRefresh.class)).isEmpty();
    }

    @Test
    void asRpTheBorderFloodsRegisteredDataAndJoinsItsSource() {
        border(Border.WILDCARD);
        rig.rp(rpSide.address());
        assertThat(upstream.relays(Register.of(rig.packet(source, group)), address("10.8.0.254"), rpSide.address()))
                .containsExactly(downlink);
        assertThat(upstream.received()).containsExactly(join(source, group));
        assertThat(sourceSide.messages(RegisterStop.class)).isEmpty();
    }

    @Test
    void ofTwoBorderRoutersOnOneLanTheAssertLoserStops() {
        border(Border.WILDCARD);
        rpNeighbor.sendsData(source, group);
        upstream.sendsData(source, group);
        clock.advance(SECOND);
        rival.hello().sendsData(source, group);
        assertThat(downlink.messages(Assert.class)).hasSize(1);
        rival.asserts(source, group, BETTER);
        assertThat(upstream.sendsData(source, group)).isEmpty();
    }

    @Test
    void allStateDrainsAfterTheSourcesStop() {
        border(Border.WILDCARD);
        rpNeighbor.sendsData(source, group);
        downstream.sends(pruneDense(source, group));
        registerAndStop();
        clock.advance(5 * KEEPALIVE_PERIOD);
        assertThat(rig.view().routesOf(group)).isEmpty();
        assertThat(rig.entryCount()).isZero();
    }

    private void border(Border kind) {
        downlink.configure(on -> on.border(kind));
    }

    private void registerAndStop() {
        downstream.sendsData(external, group);
        stopRegisters();
    }

    private void stopRegisters() {
        rpNeighbor.relays(
                RegisterStop.of(external, group),
                rp,
                rpSide.messages(Register.class).isEmpty()
                        ? rpSide.address()
                        : rpSide.sent(Register.class).get(0).packet().source());
    }
}
