package org.pimfabric.router.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.prune;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Scenario;

/** Which next hop RPF takes. */
class MribTest extends Scenario {
    private void learn(String prefix, long preference, Peer... nextHops) {
        Prefix learned = rig.addresses.prefix(prefix);
        List<StaticRoute> routes = Arrays.stream(nextHops)
                .map(peer -> StaticRoute.of(learned, peer.address(), null, preference, 0))
                .toList();
        rig.act(router -> router.learnRoutes(learned, routes));
    }

    private Map<Address, Address> nextHopsOfManySources() {
        return IntStream.range(1, 201)
                .mapToObj(index -> address("10.8.0." + index))
                .collect(Collectors.toMap(
                        each -> each, each -> rig.view().rpf(each).nextHop()));
    }

    @Test
    void aLearnedRouteMovesAStreamOnlyIfItIsLongerOrPreferred() {
        receiver.joins(source, ssmGroup);
        learn(SOURCES, Rig.PREFERENCE + 1, rpNeighbor);
        assertThat(rpNeighbor.received()).isEmpty();
        learn("10.8.0.0/24", Rig.PREFERENCE + 1, rpNeighbor);
        assertThat(rpNeighbor.sendsData(source, ssmGroup)).containsExactly(hosts);
        learn("10.8.0.0/24", 0);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
        learn(SOURCES, Rig.PREFERENCE - 1, rpNeighbor);
        assertThat(upstream.received()).endsWith(prune(source, ssmGroup));
    }

    @Test
    void equalCostNextHopsShareTheSourcesAndOnlyThoseOfOneThatGoesMove() {
        sibling.hello();
        learn(SOURCES, 1, upstream, sibling, rpNeighbor);
        Map<Address, Address> before = nextHopsOfManySources();
        for (Peer peer : List.of(upstream, sibling, rpNeighbor)) {
            assertThat(Collections.frequency(before.values(), peer.address())).isBetween(40, 95);
        }
        sibling.saysGoodbye();
        before.values().removeIf(sibling.address()::equals);
        assertThat(nextHopsOfManySources()).containsAllEntriesOf(before).doesNotContainValue(sibling.address());
    }
}
