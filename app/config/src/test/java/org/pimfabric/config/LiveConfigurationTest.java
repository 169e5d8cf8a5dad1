package org.pimfabric.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.StaticJoin;

class LiveConfigurationTest {
    private static final StaticJoin STREAM = StaticJoin.of(Address.parse("203.0.113.9"), Address.parse("232.1.1.1"));

    private final LiveConfiguration live = new LiveConfiguration();
    private final Netcfg netcfg = new Netcfg();

    @Test
    void runsNothingUntilItIsConfigured() {
        assertThat(live.offer(Netcfg.json("{}"))).isEmpty();

        assertThat(live.current().edges()).isEmpty();
        assertThat(live.state().appliedAt()).isNull();
    }

    @Test
    void aBadChangeLeavesTheLastGoodConfigurationAndSaysWhy() {
        live.offer(netcfg.json);
        Configuration good = live.current();

        live.offer(netcfg.pim("'denseGroups': ['x']").json);

        assertThat(live.current()).isEqualTo(good);
        assertThat(live.state().refusedAt()).isNotNull();
        assertThat(live.state().errors()).extracting(Problem::path).containsExactly(Netcfg.PIM + "denseGroups[0]");

        live.offer(netcfg.pim("'denseGroups': []").json);

        assertThat(live.current().router().denseGroups()).isEmpty();
        assertThat(live.state().refusedAt()).isNull();
    }

    @Test
    void aRunningInterfaceKeepsItsNameWhenAPortOfTheSameNameComesOrGoes() {
        live.offer(netcfg.json);

        live.offer(netcfg.port(3, 1, "'interfaces': [{'name': 'studio', 'ips': ['198.51.100.1/24']}]").json);
        assertThat(live.current().edges()).extracting(Edge::name).containsExactly("core", "studio", "studio@3/1");

        live.offer(netcfg.port(2, 1, "").json);
        assertThat(live.current().edges()).extracting(Edge::name).containsExactly("core", "studio@3/1");
    }

    @Test
    void theOperatorsJoinsApplyEvenWhileAChangeIsRefused() {
        live.offer(netcfg.json);

        store(Join.of("studio", STREAM), Join.of("removed", STREAM));
        live.offer(netcfg.pim("'denseGroups': ['x']").json);

        assertThat(live.current().router().interfaces())
                .extracting(InterfaceConfig::staticJoins)
                .containsExactly(List.of(), List.of(STREAM));
        assertThat(live.state().joins()).hasSize(2);
    }

    @Test
    void joinsInALaterFormatAreRefused() {
        netcfg.set("/apps/org.pimfabric", "'joins': {'version': 2}");

        assertThat(live.offer(netcfg.json))
                .extracting(Problem::path)
                .containsExactly("apps/org.pimfabric/joins/version");
    }

    private void store(Join... joins) {
        ((ObjectNode) netcfg.json.at("/apps/org.pimfabric"))
                .set("joins", LiveConfiguration.joinsAsJson(List.of(joins)));
    }
}
