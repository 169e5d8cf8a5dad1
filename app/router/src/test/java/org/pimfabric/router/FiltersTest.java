package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.rig.Scenario;

/** RFC 7761 6.2 and RFC 3973 7.2: defences that need no keys. */
class FiltersTest extends Scenario {
    private List<Prefix> only(Address address) {
        return List.of(Prefix.host(address));
    }

    @Test
    void aPassiveInterfaceServesHostsAndNeitherSpeaksNorHearsPim() {
        downlink.configure(config -> config.passive(true));
        assertThat(downlink.messages(Hello.class))
                .extracting(hello -> hello.holdtimeSeconds().getAsInt())
                .containsExactly(0);
        rig.clearLogs();
        rival.hello(options -> options.drPriority(100));
        downlink.host("10.0.3.100").joins(source, ssmGroup);
        rival.sendsData(source, ssmGroup);
        clock.advance(100 * SECOND);
        assertThat(downlink.messages(PimMessage.class)).isEmpty();
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(downlink);
        assertThat(rig.drops(downlink)).containsEntry("passive-interface", 1L);

        downlink.configure(config -> config.passive(false));
        clock.advance(5 * SECOND);
        assertThat(downlink.messages(Hello.class)).hasSize(1);
    }

    @Test
    void onlyAllowedRoutersBecomeOrStayNeighbours() {
        downlink.configure(config -> config.allowedNeighbors(only(rival.linkAddress())));
        downstream.hello().sends(join(source, ssmGroup));
        assertThat(upstream.received()).isEmpty();
        rival.hello().sends(join(source, ssmGroup));
        assertThat(upstream.received()).hasSize(1);
        assertThat(rig.drops(downlink)).containsEntry("neighbor-not-allowed", 1L);
    }

    @Test
    void onlyAllowedGroupsCanBeJoined() {
        hosts.configure(config -> config.allowedGroups(only(ssmGroup)));
        receiver.joins(source, ssmGroup);
        receiver.joins(source, address("232.2.2.2"));
        assertThat(upstream.received()).containsExactly(join(source, ssmGroup));
    }

    @Test
    void onlyAllowedSourcesMaySendInEitherMode() {
        Address dense = address("238.1.1.1");
        rig.configure(config -> config.denseGroups(only(dense)));
        hosts.configure(config -> config.allowedSources(only(receiver.address())));
        downstream.sends(joinShared(rp, group), join(sender.address(), ssmGroup));
        for (Address each : List.of(group, ssmGroup, dense)) {
            assertThat(sender.sendsData(each)).isEmpty();
            assertThat(rig.entry(sender.address(), each).dropOn()).containsExactly(hosts.name());
        }
        assertThat(rpSide.messages(Register.class)).isEmpty();
        assertThat(receiver.sendsData(group)).containsExactly(downlink);
    }

    @Test
    void registersNoSourceThatIsOffTheSubnet() {
        sender.sendsData(source, group);
        sender.sendsData(downstream.address(), group);
        assertThat(rpSide.messages(Register.class)).isEmpty();
    }

    @Test
    void onlyTheRpCanStopRegisters() {
        sender.sendsData(group);
        rpNeighbor.relays(RegisterStop.of(sender.address(), group), rpNeighbor.address(), hosts.address());
        sender.sendsData(group);
        assertThat(rpSide.messages(Register.class)).hasSize(2);
        assertThat(rig.drops(rpSide)).containsEntry("register-stop-not-from-rp", 1L);
    }

    @Test
    void anRpTakesRegistersOnlyFromAllowedSenders() {
        Address allowed = address("10.8.0.254");
        rig.rp(rpSide.address());
        rig.configure(config -> config.allowedRegisterSenders(only(allowed)));
        receiver.joins(group);
        assertThat(upstream.relays(Register.of(rig.packet(source, group)), address("10.8.0.66"), rpSide.address()))
                .isEmpty();
        assertThat(upstream.relays(Register.of(rig.packet(source, group)), allowed, rpSide.address()))
                .containsExactly(hosts);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 100})
    void aHostsQueryThatOnlyWeHearDropsNoMember(long maxResponse) {
        receiver.joins(group);
        receiver.joins(source, ssmGroup);
        rig.clearLogs();
        sender.sends(Query.of(group, List.of(), maxResponse, false, 2, 125_000));
        sender.sends(Query.of(ssmGroup, List.of(source), maxResponse, false, 2, 125_000));
        clock.advance(10 * SECOND);
        assertThat(rpNeighbor.received()).isEmpty();
        assertThat(upstream.received()).isEmpty();
    }
}
