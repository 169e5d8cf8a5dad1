package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.view.RpView;

/** Auto-RP exists only for IPv4. */
class AutoRpTest extends RpBench {
    private static final String AGENT = "10.9.0.60";

    protected static List<Family> families() {
        return List.of(Family.IPV4);
    }

    @Test
    void learnsAMappingForItsHoldtime() {
        hear(AGENT, AutoRpMessage.mapping(181, List.of(serving(rp, "239.0.0.0/8"))));
        assertThat(discovery.view(group))
                .isEqualTo(RpView.of(zone(), rp, RpView.Origin.AUTO_RP, 0, address(AGENT), 0, 181 * SECOND));
        advance(181 * SECOND);
        assertThat(discovery.rp(group)).isNull();
    }

    @Test
    void aMappingWithoutHoldtimeLastsUntilItsAgentDropsIt() {
        hear(AGENT, AutoRpMessage.mapping(0, List.of(serving(rp, "239.0.0.0/8"))));
        advance(100_000 * SECOND);
        assertThat(discovery.rp(group)).isEqualTo(rp);
        hear(AGENT, AutoRpMessage.mapping(0, List.of(serving(rp, "238.0.0.0/8"))));
        assertThat(discovery.rp(group)).isNull();
    }

    @Test
    void anAgentReplacesItsOwnRpButAgentsThatDisagreeCauseNoFlapping() {
        hear(AGENT, AutoRpMessage.mapping(181, List.of(serving(otherRp, "239.0.0.0/8"))));
        hear("10.9.0.61", AutoRpMessage.mapping(181, List.of(serving(rp, "239.0.0.0/8"))));
        assertThat(discovery.rp(group)).isEqualTo(otherRp);
        hear(AGENT, AutoRpMessage.mapping(181, List.of(serving(rp, "239.0.0.0/8"))));
        assertThat(discovery.rps()).containsExactly(rp);
    }

    @Test
    void aNegativeRangeHasNoRp() {
        hear(
                AGENT,
                AutoRpMessage.mapping(
                        181,
                        List.of(AutoRpMessage.Rp.of(
                                rp,
                                List.of(
                                        AutoRpMessage.Range.of(family.allGroups(), false),
                                        AutoRpMessage.Range.of(zone(), true))))));
        assertThat(discovery.rp(group)).isNull();
        assertThat(discovery.rp(address("238.1.1.1"))).isEqualTo(rp);
    }

    @Test
    void ranksBelowBsrAndAboveStatic() {
        configureRp(rps -> rps.staticRps(List.of(StaticRp.of(address("10.9.0.99"), List.of(zone())))));
        hear(AGENT, AutoRpMessage.mapping(181, List.of(serving(otherRp, "239.0.0.0/8"))));
        assertThat(discovery.rp(group)).isEqualTo(otherRp);
        hear(bootstrap(range("239.0.0.0/8", rp)));
        assertThat(discovery.rp(group)).isEqualTo(rp);
    }

    @Test
    void announcementsAndBadMappingsTeachNothing() {
        hear(AGENT, AutoRpMessage.announcement(181, List.of(serving(rp, "239.0.0.0/8"))));
        hear(AGENT, AutoRpMessage.mapping(181, List.of(serving(rp, "10.0.0.0/8"), serving(group, "239.0.0.0/8"))));
        discovery.receiveAutoRp(
                left, UdpDatagram.of(496, 496, new byte[] {0x12}).toPacket(rp, AutoRpMessage.DISCOVERY_GROUP, 9));
        assertThat(discovery.rps()).isEmpty();
        assertThat(drops()).containsExactly("bad-rp-mapping", "truncated");
    }

    @Test
    void turnedOffOrAtABorderItLearnsNothing() {
        AutoRpMessage mapping = AutoRpMessage.mapping(181, List.of(serving(rp, "239.0.0.0/8")));
        hear(AGENT, mapping);
        configure(left, on -> on.bsrBorder(true));
        hear(AGENT, mapping);
        configureRp(rps -> rps.autoRp(false));
        hear(AGENT, mapping);
        assertThat(discovery.rps()).isEmpty();
        assertThat(drops()).containsExactly("auto-rp-disabled", "bsr-border");
    }

    private AutoRpMessage.Rp serving(Address candidate, String groups) {
        return AutoRpMessage.Rp.of(candidate, List.of(AutoRpMessage.Range.of(prefix(groups), false)));
    }

    private void hear(String agent, AutoRpMessage message) {
        discovery.receiveAutoRp(left, message.toPacket(address(agent), 16));
    }

    @ParameterizedTest
    @ValueSource(strings = {"passive", "allowedSources", "allowedGroups", "removed", "clear"})
    void aMappingWithoutHoldtimeGoesWithItsInterfacesPolicyOrAClear(String change) {
        hear(AGENT, AutoRpMessage.mapping(0, List.of(serving(rp, "239.0.0.0/8"))));
        configure(right, on -> on.passive(true));
        assertThat(discovery.rp(group)).isEqualTo(rp);
        switch (change) {
            case "passive" -> configure(left, on -> on.passive(true));
            case "allowedSources" -> configure(left, on -> on.allowedSources(List.of(Prefix.host(rp))));
            case "allowedGroups" -> configure(left, on -> on.allowedGroups(List.of(zone())));
            case "removed" -> {
                context.interfaces().remove(left);
                configure(router -> router.interfaces(List.of(right.config())));
            }
            default -> discovery.clear();
        }
        assertThat(discovery.rps()).isEmpty();
    }

    @Test
    void anAgentAtTheLimitCanStillChangeItsRp() {
        configure(router ->
                router.limits(Limits.builder().rpMappingsPerInterface(1).build()));
        hear(AGENT, AutoRpMessage.mapping(181, List.of(serving(rp, "239.0.0.0/8"))));
        hear(AGENT, AutoRpMessage.mapping(181, List.of(serving(otherRp, "239.0.0.0/8"), serving(rp, "238.0.0.0/8"))));
        assertThat(discovery.rps()).containsExactly(otherRp);
        assertThat(drops()).containsExactly("too-many-rp-mappings");
    }
}
