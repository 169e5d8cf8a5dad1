package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;

/** Past a limit new state is refused, counted and journalled, and what runs is untouched. */
class LimitsTest extends Scenario {
    private void limit(UnaryOperator<Limits.Builder> change) {
        rig.configure(config -> config.limits(change.apply(Limits.builder()).build()));
    }

    private Entry[] joins(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(index -> join(source, address("232.2.0." + index)))
                .toArray(Entry[]::new);
    }

    private LimitView limitOn(Lan lan, LimitView.Kind kind) {
        return rig.view().limits().stream()
                .filter(each -> each.kind() == kind && lan.name().equals(each.interfaceName()))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void anInterfaceAtItsLimitKeepsItsRoutesAndOthersGoOn() {
        limit(limits -> limits.routesPerInterface(5));
        downstream.sends(joins(1, 9));
        assertThat(upstream.received()).containsExactly(joins(1, 6));
        assertThat(limitOn(downlink, LimitView.Kind.ROUTES))
                .extracting(LimitView::used, LimitView::refused)
                .containsExactly(5, 3L);
        assertThat(rig.drops(downlink)).containsEntry("limit-routes", 3L);

        clock.every(T_PERIODIC, () -> downstream.sends(joins(1, 9)));
        clock.advance(2 * HOLDTIME);
        receiver.joins(source, ssmGroup);
        assertThat(upstream.sendsData(source, address("232.2.0.5"))).containsExactly(downlink);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void aRefusedJoinIsServedWhenItIsRepeatedAndThereIsRoom() {
        limit(limits -> limits.routes(2));
        downstream.sends(joins(1, 4));
        downstream.sends(joins(1, 2)[0].opposite());
        downstream.sends(joins(2, 4));
        assertThat(upstream.received()).endsWith(joins(3, 4));
        assertThat(rig.view().routeCount()).isEqualTo(2);
    }

    @Test
    void junkStreamsAreCappedAndDoNotCrowdOutAnAwaitedOne() {
        limit(limits -> limits.unwantedStreamsPerInterface(10));
        for (int index = 1; index <= 200; index++) {
            sender.sendsData(address("239.9.9." + index));
        }
        assertThat(rig.entryCount()).isEqualTo(10);
        assertThat(rig.view().events(0))
                .filteredOn(event -> event.kind() == EventView.Kind.LIMIT)
                .hasSize(1);

        downstream.sends(joinShared(rp, group));
        assertThat(sender.sendsData(group)).containsExactly(downlink);
        clock.advance(3 * KEEPALIVE_PERIOD);
        assertThat(rig.view().limits())
                .filteredOn(each -> each.kind() != LimitView.Kind.NEIGHBORS)
                .allMatch(each -> each.used() == 0);
    }

    @Test
    void aFloodOfHellosDisplacesNoNeighbour() {
        limit(limits -> limits.neighborsPerInterface(3));
        for (int index = 20; index < 60; index++) {
            downlink.peer("10.0.3." + index).hello();
        }
        assertThat(rig.view().neighbors())
                .filteredOn(each -> each.interfaceName().equals(downlink.name()))
                .hasSize(3)
                .anyMatch(each -> each.address().equals(downstream.linkAddress()));
    }

    @Test
    void registersAreLimitedEachSecond() {
        limit(limits -> limits.registersPerSecond(4));
        for (int second = 0; second < 2; second++) {
            IntStream.range(0, 10).forEach(unused -> sender.sendsData(group));
            clock.advance(SECOND);
        }
        assertThat(rpSide.messages(Register.class)).hasSize(8);
    }

    @Test
    void anRpAtItsLimitStopsNewSources() {
        rig.rp(rpSide.address());
        receiver.joins(group);
        limit(limits -> limits.routesPerInterface(1));
        for (Address each : List.of(source, address("10.8.0.2"))) {
            upstream.relays(Register.of(rig.packet(each, group)), address("10.8.0.254"), rpSide.address());
        }
        assertThat(hosts.data()).extracting(IpPacket::source).containsExactly(source);
        assertThat(sourceSide.messages(RegisterStop.class))
                .containsExactly(RegisterStop.of(address("10.8.0.2"), group));
    }
}
