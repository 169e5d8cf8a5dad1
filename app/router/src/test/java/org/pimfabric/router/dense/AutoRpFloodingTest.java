package org.pimfabric.router.dense;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.view.RpView;

/** Auto-RP's mappings travel in dense mode through a router that is otherwise sparse. */
class AutoRpFloodingTest {
    private final Rig rig = new Rig(Family.IPV4);
    private final Lan core = rig.lan("core", "10.0.1.10");
    private final Lan branch = rig.lan("branch", "10.0.2.10");
    private final Peer upstream = core.peer("10.0.1.2").hello();
    private final Peer downstream = branch.peer("10.0.2.2").hello();
    private final Address agent = Address.parse("10.9.0.60");
    private final Address rp = Address.parse("10.9.0.1");
    private final IpPacket mapping = AutoRpMessage.mapping(
                    181,
                    List.of(AutoRpMessage.Rp.of(
                            rp, List.of(AutoRpMessage.Range.of(Prefix.parse("239.0.0.0/8"), false)))))
            .toPacket(agent, 16);

    @BeforeEach
    void routeToTheAgent() {
        rig.route("10.9.0.0/16", upstream);
    }

    @Test
    void aMappingIsLearnedAndPassedOnOnce() {
        assertThat(upstream.sends(mapping)).containsExactly(branch);
        assertThat(upstream.sends(mapping)).containsExactly(branch);
        assertThat(rig.view().rps()).extracting(RpView::address).containsExactly(rp);
    }

    @Test
    void theRouterKeepsListeningWhenNobodyElseDoes() {
        downstream.saysGoodbye();
        rig.clock.every(60_000, () -> upstream.sends(mapping));
        rig.clock.advance(600_000);
        assertThat(rig.view().rps()).extracting(RpView::uptime).containsExactly(600_000L);
        assertThat(upstream.received()).isEmpty();
    }

    @Test
    void aMappingFromTheWrongSideIsNotBelieved() {
        assertThat(downstream.sends(mapping)).isEmpty();
        assertThat(rig.view().rps()).isEmpty();
    }

    @Test
    void mappingsStopAtABsrBorder() {
        branch.configure(on -> on.bsrBorder(true));
        assertThat(upstream.sends(mapping)).isEmpty();
    }

    @Test
    void aHostOnAPassivePortNeitherTeachesUsNorReachesOurNeighbours() {
        Lan lobby = rig.lan("lobby", "10.0.3.10");
        lobby.configure(on -> on.passive(true));
        assertThat(lobby.host("10.0.3.66").sends(mappingFrom("10.0.3.66"))).isEmpty();
        assertThat(rig.view().rps()).isEmpty();
        assertThat(rig.drops(lobby)).containsOnlyKeys("passive-interface");
    }

    @Test
    void anAgentOnTheLinkMustBeAnAllowedNeighbour() {
        branch.configure(on -> on.allowedNeighbors(List.of(Prefix.host(downstream.address()))));
        assertThat(branch.host("10.0.2.66").sends(mappingFrom("10.0.2.66"))).isEmpty();
        assertThat(rig.view().rps()).isEmpty();
        assertThat(downstream.sends(mappingFrom("10.0.2.2"))).containsExactly(core);
    }

    @Test
    void onlyAnAllowedAgentIsBelievedOrPassedOnAndCandidatesAnnounceAsBefore() {
        upstream.sends(mappingFrom("10.9.0.66"));
        rig.configure(config -> config.rp(RpConfig.builder()
                .allowedAutoRpAgents(List.of(Prefix.host(agent)))
                .build()));
        assertThat(upstream.sends(mappingFrom("10.9.0.67"))).isEmpty();
        assertThat(rig.view().rps()).isEmpty();
        assertThat(rig.drops(core)).containsOnlyKeys("auto-rp-agent-not-allowed");
        core.configure(on -> on.allowedNeighbors(List.of(Prefix.host(upstream.address()))));
        assertThat(upstream.sends(mapping)).containsExactly(branch);
        assertThat(upstream.sendsData(rp, AutoRpMessage.ANNOUNCE_GROUP)).containsExactly(branch);
    }

    /** Its holdtime is zero, which in Auto-RP means for ever. */
    private IpPacket mappingFrom(String sender) {
        AutoRpMessage.Range groups = AutoRpMessage.Range.of(Prefix.parse("239.0.0.0/8"), false);
        return AutoRpMessage.mapping(0, List.of(AutoRpMessage.Rp.of(rp, List.of(groups))))
                .toPacket(Address.parse(sender), 16);
    }
}
