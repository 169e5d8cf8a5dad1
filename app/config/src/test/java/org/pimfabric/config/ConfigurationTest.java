package org.pimfabric.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.config.StaticRp;

class ConfigurationTest {
    private final Netcfg netcfg = new Netcfg();

    @Test
    void theMinimalExampleLeavesEverythingElseAtItsDefault() {
        var core = InterfaceConfig.builder("core", Mac.parse("02:00:00:00:00:01"), ips("192.0.2.1/24"));
        var studio = InterfaceConfig.builder("studio", Mac.parse("02:00:00:00:00:02"), ips("198.51.100.1/24"));
        var rp = StaticRp.of(Address.parse("203.0.113.1"), List.of(Prefix.parse("239.0.0.0/8")));

        Configuration parsed = netcfg.parse();

        assertThat(parsed.router())
                .isEqualTo(RouterConfig.builder()
                        .interfaces(List.of(core.build(), studio.build()))
                        .routes(List.of(StaticRoute.of(Prefix.parse("203.0.113.0/24"), Address.parse("192.0.2.2"))))
                        .rp(RpConfig.builder().staticRps(List.of(rp)).build())
                        .denseGroups(List.of(Prefix.parse("238.0.0.0/8")))
                        .build());
        assertThat(parsed.edges())
                .extracting(Edge::name, Edge::port, Edge::vlan)
                .containsExactly(
                        tuple("core", Port.of("of:0000000000000001", 1), Edge.UNTAGGED),
                        tuple("studio", Port.of("of:0000000000000002", 1), Edge.UNTAGGED));
        assertThat(parsed.settings()).isEqualTo(PuntRates.DEFAULT);
        assertThat(parsed.warnings()).isEmpty();
    }

    @Test
    void takesIpv6InAnySpelling() {
        netcfg.port(1, 1, "'interfaces': [{'name': 'core', 'ips': ['2001:0DB8:0:0:0:0:0:1/64']}]")
                .pim("'rps': [{'address': '2001:DB8:1::0.0.0.1'}]")
                .pim("""
                        'routes': [{'prefix': '::/0', 'nextHop': '2001:db8:0::2'},
                                   {'prefix': '2001:db8:1::/48', 'nextHop': 'FE80::2', 'interface': 'core'},
                                   {'prefix': '2001:db8:2::/48', 'nextHop': 'fe80::2%core'},
                                   {'prefix': '2001:db8:3::/48', 'nextHop': 'fe80::2'}]""");

        RouterConfig router = netcfg.parse().router();

        assertThat(router.rp().staticRps())
                .containsExactly(StaticRp.of(Address.parse("2001:db8:1::1"), List.of(Prefix.parse("ff00::/8"))));
        assertThat(router.routes())
                .extracting(route -> route.nextHop().toString(), StaticRoute::interfaceName)
                .containsExactly(
                        tuple("2001:db8::2", null),
                        tuple("fe80::2", "core"),
                        tuple("fe80::2", "core"),
                        tuple("fe80::2", null));
    }

    @Test
    void oneNameEnablesEveryPortAndVlanThatCarriesIt() {
        String studio = "'interfaces': [{'name': 'studio', 'ips': ['198.51.100.1/24'], %s}]";
        netcfg.port(2, 2, studio.formatted("'vlan': '7'"))
                .port(2, 3, studio.formatted("'vlan-untagged': 7"))
                .port(26, 4, studio.formatted("'vlan-tagged': [8, 9], 'vlan-native': 7"));

        Configuration parsed = netcfg.parse();

        assertThat(parsed.edges())
                .extracting(Edge::name, Edge::vlan)
                .containsExactlyInAnyOrder(
                        tuple("core", 0),
                        tuple("studio@2/1", 0),
                        tuple("studio@2/2.7", 7),
                        tuple("studio@2/3", 0),
                        tuple("studio@1a/4", 0),
                        tuple("studio@1a/4.8", 8),
                        tuple("studio@1a/4.9", 9));
        assertThat(parsed.interfaceNames().get("studio")).hasSize(6);
    }

    @Test
    void entriesForOnePortAndVlanAreOneInterface() {
        netcfg.port(1, 1, """
                        'interfaces': [{'name': 'core', 'ips': ['192.0.2.1/24']},
                                       {'name': 'core6', 'ips': ['2001:db8::1/64']}]""").pim("'interfaces': [{'name': 'core'}, {'name': 'core6'}]");

        Configuration parsed = netcfg.parse();

        assertThat(parsed.edges())
                .singleElement()
                .extracting(Edge::addresses)
                .isEqualTo(ips("192.0.2.1/24", "2001:db8::1/64"));
        assertThat(parsed.interfaceNames()).containsEntry("core6", List.of("core"));
    }

    @Test
    void leavesOtherAppsInterfacesAlone() {
        netcfg.set("/ports", "'netconf:192.0.2.9:830/LOCAL': {'interfaces': [{'vlan': 4095}], 'annotations': {}}");

        assertThat(netcfg.parse()).isEqualTo(new Netcfg().parse());
    }

    @Test
    void honoursThePortSettingsOfOnosOwnPimApp() {
        netcfg.pim("'interfaces': []").set("/ports/of:0000000000000001~11", """
                'pimInterface': {'interfaceName': 'core', 'enabled': true, 'helloInterval': 5, 'holdTime': 20,
                                 'priority': 9, 'propagationDelay': 100, 'overrideInterval': 900}""");

        assertThat(netcfg.parse().router().interfaces())
                .extracting(
                        InterfaceConfig::name,
                        InterfaceConfig::helloPeriod,
                        InterfaceConfig::helloHoldtimeSeconds,
                        InterfaceConfig::drPriority,
                        InterfaceConfig::propagationDelay,
                        InterfaceConfig::overrideInterval)
                .containsExactly(tuple("core", 5_000L, 20, 9L, 100, 900));

        netcfg.pim("'interfaces': [{'name': 'core', 'drPriority': 3}]");
        assertThat(netcfg.parse().router().interfaces())
                .extracting(InterfaceConfig::helloPeriod, InterfaceConfig::drPriority)
                .containsExactly(tuple(5_000L, 3L));
    }

    @Test
    void aDisabledPimInterfaceStaysOffAndSaysSo() {
        netcfg.set("/ports/of:0000000000000002~11", "'pimInterface': {'interfaceName': 'studio', 'enabled': false}");

        assertThat(netcfg.parse().edges()).extracting(Edge::name).containsExactly("core");
        assertThat(netcfg.warnings()).singleElement().asString().contains("keeps PIM off");
    }

    @Test
    void takesTablesAndPrioritiesAndWarnsOfAnInterfaceInOfdpasUntaggedVlan() {
        netcfg.port(1, 1, "'interfaces': [{'name': 'core', 'ips': ['192.0.2.1/24'], 'vlan': 4094}]");
        assertThat(netcfg.warnings()).singleElement().asString().contains("ofdpaUntaggedVlan", "4094");

        netcfg.pim("'dataPlane': {'firstTable': 4, 'lowestPriority': 500, 'ofdpaUntaggedVlan': 4000}");

        assertThat(netcfg.parse().pipelineSettings()).isEqualTo(PipelineSettings.of(4, 500, 4000));
        assertThat(netcfg.warnings()).isEmpty();
    }

    @Test
    void ssmRangesReplaceOnlyTheirOwnFamily() {
        assertThat(netcfg.pim("'ssmGroups': ['239.232.0.0/16']")
                        .parse()
                        .router()
                        .ssmGroups())
                .contains(Prefix.parse("239.232.0.0/16"), Prefix.parse("ff3e::/32"))
                .doesNotContain(Prefix.parse("232.0.0.0/8"));
        assertThat(netcfg.pim("'ssmGroups': []").parse().router().ssmGroups()).isEmpty();
    }

    @Test
    void aThresholdWithoutGroupsCoversBothFamilies() {
        netcfg.pim("'sptThresholds': [{'kbps': 'Never'}, {'groups': ['239.1.1.1'], 'kbps': 64}]");

        assertThat(netcfg.parse().router().sptThresholds())
                .containsExactly(
                        SptThreshold.of(Prefix.parse("224.0.0.0/4"), SptThreshold.NEVER),
                        SptThreshold.of(Prefix.parse("ff00::/8"), SptThreshold.NEVER),
                        SptThreshold.of(Prefix.parse("239.1.1.1/32"), 64));
    }

    @Test
    void aShortQueryIntervalShortensTheTimeToAnswer() {
        netcfg.core("'membership': {'queryIntervalSeconds': 4}");

        assertThat(netcfg.parse().router().interfaces().get(0).membership().queryResponseInterval())
                .isEqualTo(2_000);
    }

    private static List<InterfaceAddress> ips(String... texts) {
        return List.of(texts).stream().map(InterfaceAddress::parse).toList();
    }

    @Test
    void otherTrafficNeedsRoomBelowOurPriorities() {
        assertThat(netcfg.pim("'dataPlane': {'otherTraffic': 'normal', 'lowestPriority': 256}")
                        .errors())
                .singleElement()
                .asString()
                .contains("lowestPriority", "257 or more");
    }
}
