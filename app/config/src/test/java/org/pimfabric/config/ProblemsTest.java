package org.pimfabric.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.config.Netcfg.PIM;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each problem names the path, the value and the mend. */
class ProblemsTest {
    private final Netcfg netcfg = new Netcfg();

    @Test
    void aNextHopOffEverySubnet() {
        netcfg.pim("'routes': [{'prefix': '203.0.113.0/24', 'nextHop': '192.0.3.2'}]");

        assertThat(netcfg.errors())
                .containsExactly(PIM + "routes[0]/nextHop = \"192.0.3.2\": is on no subnet of a PIM interface. Write"
                        + " the address of a directly connected router, such as one in 192.0.2.0/24, 198.51.100.0/24.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'denseGroup': []                               | denseGroup = []             | "denseGroups"
            'dense-groups': []                             | dense-groups = []           | "denseGroups"
            'colour': 1                                    | colour = 1                  | Use one of: interfaces, routes
            'interfaces': [{'name': 'croe'}]               | interfaces[0]/name = "croe" | Write "core"
            'interfaces': ['core']                         | interfaces[0] = "core"      | between { and }
            'interfaces': [{}]                             | interfaces[0]/name          | Add "name"
            'interfaces': [{'name': 'studio'}]             | routes[0]/nextHop           | Add {"name": "core"}
            'interfaces': [{'name': 'core'}, {'name': 'core'}] | interfaces[1]/name      | Merge
            'denseGroups': '238.0.0.0/8'                   | denseGroups = "238.0.0.0/8" | between [ and ]
            'denseGroups': ['10.0.0.0/8']                  | denseGroups[0]              | not within 224.0.0.0/4
            'denseGroups': ['238.0.0.0']                   | denseGroups[0]              | no prefix length
            'denseGroups': ['238.0.0.0/33']                | denseGroups[0]              | 0 to 32
            'sparseDense': 'yes'                           | sparseDense = "yes"         | true or false
            'rps': [{'address': '239.1.1.1'}]              | rps[0]/address              | not a unicast
            'rps': [{'address': '203.0.113.256'}]          | rps[0]/address              | 0 to 255
            'rps': [{'address': 'rp.example'}]             | rps[0]/address              | such as 192.0.2.2
            'rps': [{'address': 'fe80::1'}]                | rps[0]/address              | link-local
            'rps': [{'address': '192.0.2.1', 'groups': []}] | rps[0]/groups = []         | at least one
            'rps': [{'address': '192.0.2.1', 'groups': ['ff05::/16']}] | rps[0]/groups[0] | the RP is IPv4
            'routes': [{'prefix': '::/0', 'nextHop': '192.0.2.2'}]      | routes[0]/nextHop | the prefix is IPv6
            'routes': [{'prefix': '::/0', 'nextHop': 'fe80::2'}]        | routes[0]/nextHop | an IPv6 address
            'routes': [{'prefix': '::/0', 'nextHop': 'fe80::2%croe'}]   | routes[0]/nextHop | Write "core"
            'routes': [{'prefix': '0.0.0.0/0', 'nextHop': '192.0.2.1'}] | routes[0]/nextHop | own address
            'routes': [{'prefix': '232.0.0.0/8', 'nextHop': '192.0.2.2'}] | routes[0]/prefix | range of groups
            'routes': [{'prefix': '0.0.0.0/0', 'nextHop': '192.0.2.2', 'interface': 'studio'}] | routes[0]/nextHop | 198.51.100.0/24
            'sptThresholds': [{'kbps': 'infinity'}]        | sptThresholds[0]/kbps       | "never"
            'sptThresholds': [{'kbps': 1}, {'groups': ['ff00::/8'], 'kbps': 2}] | sptThresholds[1] | second threshold
            'ssmMappings': [{'groups': ['232.0.0.0/8'], 'sources': ['2001:db8::1']}] | ssmMappings[0]/sources[0] | one family
            'registerSourceAddresses': ['192.0.2.2']       | registerSourceAddresses[0]  | not an address of the fabric
            'registerSourceAddresses': ['192.0.2.1', '198.51.100.1'] | registerSourceAddresses[1] | second address
            'registerSourceAddresses': ['192.0.2.9'], 'anycastRps': [{'address': '192.0.2.9', 'members': ['192.0.2.1']}] | registerSourceAddresses[0] | shared
            'interfaces': [{'name': 'core', 'allowedJoins': [{}]}] | interfaces[0]/allowedJoins[0] | names no stream
            'interfaces': [{'name': 'core', 'allowedReports': [{'sources': ['232.0.0.0/8']}]}] | interfaces[0]/allowedReports[0]/sources[0] | range of groups
            'interfaces': [{'name': 'core', 'sourceBoundaries': [{'sources': ['::/0'], 'groups': ['232.0.0.0/8']}]}] | interfaces[0]/sourceBoundaries[0]/sources[0] | one family
            'candidateRps': [{'address': '192.0.2.2'}]     | candidateRps[0]/address     | not an address of the fabric
            'candidateBsrs': [{'address': '192.0.2.1', 'hashMaskLength': 33}] | candidateBsrs[0]/hashMaskLength | at most 32
            'candidateBsrs': [{'address': '192.0.2.1'}, {'address': '198.51.100.1'}] | candidateBsrs[1] | second candidate
            'bandwidth': {'capacities': [{'port': 'of:1/1', 'kbps': 1}]} | bandwidth/capacities[0]/port | 16 hexadecimal
            'bandwidth': {'bookings': [{'groups': ['ff3e::/32', 'FF3E::/32'], 'kbps': 1}]} | bandwidth/bookings[0] | second rate
            'anycastRps': [{'address': '192.0.2.9', 'members': ['192.0.2.9']}] | anycastRps[0]/members[0] | shared address
            """)
    void inTheRouter(String change, String place, String says) {
        assertThat(netcfg.pim(change).errors())
                .singleElement()
                .asString()
                .startsWith(PIM + place)
                .contains(says);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'helloInterval': 5                     | helloInterval = 5          | "helloIntervalSeconds"
            'priority': 5                          | priority = 5               | "drPriority"
            'drPriority': -1                       | drPriority = -1            | from 0 to 4294967295
            'drPriority': 18446744073709551617     | drPriority                 | out of range
            'drPriority': 1e999                    | drPriority                 | whole number
            'helloIntervalSeconds': 0.5            | helloIntervalSeconds = 0.5 | whole number
            'helloIntervalSeconds': '5s'           | helloIntervalSeconds       | whole number
            'helloHoldtimeSeconds': 30             | helloHoldtimeSeconds = 30  | Hello interval of 30 s
            'denseBorder': 'wildcrad'              | denseBorder                | "wildcard"
            'denseBorder': 'wildcard', 'proxy': true | denseBorder              | a proxy does not speak
            'staticJoins': [{'group': '224.0.0.5'}] | staticJoins[0]/group      | link-local
            'staticJoins': [{'source': '2001:db8::1', 'group': '232.1.1.1'}] | staticJoins[0]/source | the group is IPv4
            'membership': {'queryResponseIntervalMs': 125000} | membership/queryResponseIntervalMs | less than 125000
            """)
    void inAnInterface(String change, String place, String says) {
        assertThat(netcfg.core(change).errors())
                .singleElement()
                .asString()
                .startsWith(PIM + "interfaces[0]/" + place)
                .contains(says);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'ip': []                                  | ip = []        | "ips"
            'ips': []                                 | ips = []       | Add one
            'ips': ['198.51.100.1']                   | ips[0]         | subnet's length
            'ips': ['239.1.1.1/24']                   | ips[0]         | not a unicast
            'mac': '01:00:5e:00:00:01'                | mac            | not a unicast
            'mac': '02:00'                            | mac            | six pairs
            'vlan': 0                                 | vlan = 0       | 1 to 4094
            'vlan-native': 5                          | vlan-native    | "vlan-untagged"
            'vlan-native': 5, 'vlan-tagged': [5]      | vlan-native    | also in vlan-tagged
            'vlan-untagged': 5, 'vlan-tagged': [6]    | vlan-untagged  | "vlan-native"
            """)
    void inAPort(String change, String place, String says) {
        assertThat(netcfg.set("/ports/of:0000000000000002~11/interfaces/0", change)
                        .errors())
                .singleElement()
                .asString()
                .startsWith("ports/of:0000000000000002/1/interfaces[0]/" + place)
                .contains(says);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            of:3/1                   | all 16 hexadecimal digits
            of:0000000000000003/eth1 | no port number
            of:0000000000000003      | DEVICE/PORT
            OF:0000000000000002/1    | given twice
            """)
    void inAPortsKey(String key, String says) {
        netcfg.set("/ports", "'" + key + "': {'interfaces': [{'name': 'studio', 'ips': ['198.51.100.1/24']}]}");

        assertThat(netcfg.errors()).singleElement().asString().contains(key, says);
    }

    @Test
    void aMisspeltAppOrSectionIsNotTakenForSomeoneElses() {
        netcfg.set("/apps", "'org.pimfabrik': {}").set("", "'port': {}");

        assertThat(netcfg.errors())
                .satisfiesExactly(
                        first -> assertThat(first).contains("Write \"org.pimfabric\""),
                        second -> assertThat(second).contains("Write \"ports\""));
    }

    @Test
    void aPimInterfaceMustNameAnInterfaceOfItsPort() {
        netcfg.set("/ports/of:0000000000000002~11", "'pimInterface': {'interfaceName': 'core', 'enabled': true}");

        assertThat(netcfg.errors()).singleElement().asString().contains("interfaceName", "Use one of: studio");
    }

    @Test
    void twoInterfacesOnOneWireMustAgree() {
        netcfg.port(2, 1, """
                        'interfaces': [{'name': 'studio', 'ips': ['198.51.100.1/24']},
                                       {'name': 'b', 'ips': ['10.0.0.1/24']}]""")
                .pim("'interfaces': [{'name': 'core'}, {'name': 'studio'}, {'name': 'b', 'drPriority': 2}]");

        assertThat(netcfg.errors()).singleElement().asString().contains("shares its port and VLAN with \"studio\"");
    }

    @Test
    void controlCharactersAreSpelledOut() {
        netcfg.pim("'a\\u001b[2J\\nb': 1");

        assertThat(netcfg.errors()).singleElement().asString().startsWith(PIM + "a\\u001b[2J\\u000ab = 1");
    }

    @Test
    void whatIsOnlyUnlikelyIsAWarning() {
        netcfg.pim("'rps': [{'address': '10.9.9.9', 'groups': ['239.1.1.1/8']}]")
                .core("'staticJoins': [{'group': '232.1.1.1'}, {'group': 'ff05::9'}]");

        assertThat(netcfg.warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("read as 239.0.0.0/8"),
                        second -> assertThat(second).contains("has no route"),
                        third -> assertThat(third).contains("needs a source"),
                        fourth -> assertThat(fourth).contains("no IPv6 address"));
    }
}
