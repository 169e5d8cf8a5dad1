package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Scenario;

/** Two routes lead to the source, and the one by {@code upstream} is preferred. */
class BackupRouteTest extends Scenario {
    @BeforeEach
    void addTheBackup() {
        List<StaticRoute> routes = new ArrayList<>(rig.config().routes());
        routes.add(StaticRoute.of(rig.addresses.prefix(SOURCES), rpNeighbor.address(), null, Rig.PREFERENCE + 1, 0));
        rig.configure(config -> config.routes(routes));
        receiver.joins(source, ssmGroup);
    }

    @Test
    void theOtherRouteServesWhileThePreferredNextHopIsSilent() {
        upstream.hello(hello -> hello.holdtimeSeconds(105));
        clock.advance(106 * SECOND);
        assertThat(rpNeighbor.received()).containsExactly(join(source, ssmGroup));
        assertThat(rpNeighbor.sendsData(source, ssmGroup)).containsExactly(hosts);

        upstream.hello();
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void aRestartWaitsForThePreferredNextHopToSayHello() {
        rig.act(router -> router.adopt(Map.of()));
        upstream.saysGoodbye();
        clock.advance(10 * SECOND);
        assertThat(rpNeighbor.received()).isEmpty();
        clock.advance(2 * SECOND);
        assertThat(rpNeighbor.received()).containsExactly(join(source, ssmGroup));
    }

    @Test
    void aNextHopOnAPassiveInterfaceNeedNotSayHello() {
        sourceSide.configure(config -> config.passive(true));
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }
}
