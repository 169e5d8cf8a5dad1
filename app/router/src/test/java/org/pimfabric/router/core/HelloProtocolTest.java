package org.pimfabric.router.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.prune;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.rig.Sent;
import org.pimfabric.router.view.NeighborView;

/** RFC 7761 4.3. */
class HelloProtocolTest extends Scenario {
    private Address dr() {
        return rig.view().interfaces().stream()
                .filter(each -> each.config().name().equals(downlink.name()))
                .findFirst()
                .orElseThrow()
                .dr();
    }

    private List<Address> neighbors() {
        return rig.view().neighbors().stream()
                .filter(each -> each.interfaceName().equals(downlink.name()))
                .map(NeighborView::address)
                .toList();
    }

    private List<Hello> hellos() {
        return downlink.messages(Hello.class);
    }

    private long pruneDelay() {
        downstream.sends(join(source, ssmGroup));
        downstream.sends(prune(source, ssmGroup));
        return clock.await(() -> rig.entryCount() == 0, T_PERIODIC);
    }

    @Test
    void saysHelloEveryPeriodWithItsOptions() {
        clock.advance(60 * SECOND);
        List<Sent<Hello>> sent = downlink.sent(Hello.class);
        assertThat(sent).hasSize(2);
        assertThat(sent.get(1).time() - sent.get(0).time()).isEqualTo(30 * SECOND);
        Hello hello = sent.get(0).message();
        assertThat(hello.holdtimeSeconds()).hasValue(105);
        assertThat(hello.drPriority()).hasValue(1);
        assertThat(hello.generationId()).isPresent();
        assertThat(hello.lanPruneDelay()).hasValue(Hello.LanPruneDelay.of(false, 500, 2_500));
        assertThat(hello.addresses()).isEqualTo(family == Family.IPV6 ? List.of(downlink.address()) : List.of());
        assertThat(sent.get(0).packet().ttl()).isEqualTo(1);
        assertThat(sent.get(0).packet().source()).isEqualTo(downlink.linkAddress());
    }

    @Test
    void answersANewOrRestartedNeighbourButNotARepeatedHello() {
        rival.hello();
        clock.advance(5 * SECOND);
        rival.hello();
        clock.advance(5 * SECOND);
        assertThat(hellos()).hasSize(1);
        rival.restarts();
        clock.advance(5 * SECOND);
        assertThat(hellos()).hasSize(2);
    }

    @Test
    void holdsANeighbourThatSendsNoOptionsFor105Seconds() {
        rival.sends(Hello.builder().build());
        clock.advance(105 * SECOND - 1);
        assertThat(neighbors()).contains(rival.linkAddress());
        clock.advance(1);
        assertThat(neighbors()).containsExactly(downstream.linkAddress());
    }

    @Test
    void electsByUnsignedPriorityAndThenByAddress() {
        Peer higher = downlink.peer("10.0.3.200").hello();
        assertThat(dr()).isEqualTo(downlink.linkAddress());
        higher.hello(options -> options.drPriority(1));
        assertThat(dr()).isEqualTo(higher.linkAddress());
        rival.hello(options -> options.drPriority(0x8000_0000L));
        assertThat(dr()).isEqualTo(rival.linkAddress());
        rival.saysGoodbye();
        assertThat(dr()).isEqualTo(higher.linkAddress());
    }

    @Test
    void electsByAddressAloneIfOneNeighbourGivesNoPriority() {
        downstream.hello(options -> options.drPriority(100));
        rival.sends(rival.bareHello().build());
        assertThat(dr()).isEqualTo(downlink.linkAddress());
    }

    @Test
    void takesTheLongestLanPruneDelayIfEveryNeighbourGivesOne() {
        rival.hello(options -> options.lanPruneDelay(Hello.LanPruneDelay.of(false, 1_000, 6_000)));
        assertThat(pruneDelay()).isEqualTo(7_000);
        downstream.sends(downstream.bareHello().build());
        assertThat(pruneDelay()).isEqualTo(JP_OVERRIDE_INTERVAL);
    }

    @Test
    void joinsThePrimaryAddressOfANextHopThatIsLearnedLater() {
        rig.route(SOURCES, sourceSide.host("10.0.1.99"));
        receiver.joins(source, ssmGroup);
        assertThat(sourceSide.messages(JoinPrune.class)).isEmpty();
        upstream.hello(options -> options.addresses(List.of(address("10.0.1.99"))));
        assertThat(upstream.received()).containsExactly(join(source, ssmGroup));
        sibling.hello(options -> options.addresses(List.of(address("10.0.1.99"))));
        assertThat(sibling.received()).containsExactly(join(source, ssmGroup));
        assertThat(upstream.received()).endsWith(prune(source, ssmGroup));
    }

    @Test
    void keepsANeighbourThatListsTheOtherFamilysAddresses() {
        rival.hello(
                options -> options.addresses(List.of(Address.parse(family == Family.IPV4 ? "fe80::1" : "192.0.2.1"))));
        assertThat(neighbors()).contains(rival.linkAddress());
    }

    @Test
    void announcesANewPriorityAtOnceUnderTheSameGenerationId() {
        clock.advance(30 * SECOND);
        downlink.configure(config -> config.drPriority(7));
        assertThat(hellos())
                .hasSize(2)
                .last()
                .isEqualTo(hellos().get(0).toBuilder().drPriority(7).build());
    }

    @Test
    void drawsANewGenerationIdWhenItsLinkComesBack() {
        clock.advance(30 * SECOND);
        downlink.goesDown();
        assertThat(neighbors()).isEmpty();
        downlink.comesUp();
        clock.advance(5 * SECOND);
        assertThat(hellos()).extracting(Hello::generationId).hasSize(2).doesNotHaveDuplicates();
    }
}
