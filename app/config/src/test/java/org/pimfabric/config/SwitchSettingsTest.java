package org.pimfabric.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.abilities.SwitchPolicy;

class SwitchSettingsTest {
    private static final String FIRST = "of:0000000000000001";

    private final Netcfg netcfg = new Netcfg();

    @Test
    void aProfileCorrectsWhatATrialHasFound() {
        SwitchPolicy policy = netcfg.pim("'dataPlane': {'profiles': [{'switches': ['" + FIRST
                        + "'], 'has': ['meters'], 'lacks': ['Tables'], 'maxFlows': 900}]}")
                .parse()
                .switchPolicy();

        assertThat(policy.profileOf(FIRST).correct(Abilities.without(Ability.METERS, Ability.IPV6)))
                .isEqualTo(Abilities.of(Set.of(Ability.TABLES, Ability.IPV6), false, 900, Abilities.UNLIMITED));
        assertThat(policy.allows("of:00000000000000ff")).isTrue();
    }

    @Test
    void theSchemaNamesEveryAbility() {
        assertThat(Schema.load().at("/definitions/abilities/items/enum"))
                .map(JsonNode::asText)
                .containsExactlyElementsOf(
                        Stream.of(Ability.values()).map(Ability::word).toList());
    }

    @Test
    void anInterfaceOnASwitchThatIsNotListedIsWarnedOf() {
        netcfg.pim("'dataPlane': {'switches': ['OF:00000000000000FF']}");

        assertThat(netcfg.parse().switchPolicy().allows("of:00000000000000ff")).isTrue();
        assertThat(netcfg.warnings()).anyMatch(warning -> warning.contains("does not list " + FIRST));
    }

    @Test
    void anInterfaceOnADeviceThatIsNotOpenFlowIsWarnedOf() {
        netcfg.set(
                        "/ports",
                        "'device:leaf1/1': {'interfaces': [{'name': 'p4', 'ips': ['198.18.0.1/24'], 'mac': '02:00:00:00:00:09'}]}")
                .pim("'interfaces': [{'name': 'core'}, {'name': 'p4'}]");

        assertThat(netcfg.warnings())
                .singleElement()
                .asString()
                .contains("p4 on device:leaf1, which is not an OpenFlow switch");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'switches': ['of:1']                                                             | all 16 hexadecimal digits
            'switches': []                                                                   | is empty
            'profiles': [{'switches': ['ID'], 'lacks': ['tabels']}]                          | "tables"
            'profiles': [{'switches': ['ID'], 'has': ['meters'], 'lacks': ['meters']}]       | Keep one
            'profiles': [{'switches': ['ID']}, {'switches': ['ID']}]                         | has two profiles
            """)
    void whatCannotBeMeantIsRefused(String dataPlane, String words) {
        netcfg.pim("'dataPlane': {" + dataPlane.replace("ID", FIRST) + "}");

        assertThat(netcfg.errors()).singleElement().asString().contains(words);
    }
}
