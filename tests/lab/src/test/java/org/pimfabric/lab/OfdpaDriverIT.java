package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** Where ONOS's driver ofdpa-ovs stops, which is why the app gives it only filtering objectives; see docs/switches.md. */
@InLab
@Ofdpa("s2")
class OfdpaDriverIT {
    private Fabric fabric;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2");
        fabric.edge("stage", "s1", "198.18.1.1/24");
        lab.start();
    }

    @Test
    void itStripsRoutingFromMulticastObjectives() {
        String routed = """
                {type: 'L3MODIFICATION', subtype: 'DEC_TTL'},
                {type: 'L2MODIFICATION', subtype: 'ETH_SRC', mac: '02:00:00:00:99:99'}""";
        objective("next", """
                id: 7001, type: 'BROADCAST', treatments: [{instructions: [%s, {type: 'OUTPUT', port: '1'}]}],
                meta: {criteria: [{type: 'VLAN_VID', vlanId: 99}, {type: 'IPV4_DST', ip: '232.9.9.9/32'}]}""".formatted(routed));
        objective("forward", """
                flag: 'VERSATILE', nextId: 7001, treatment: {instructions: [%s]},
                selector: {criteria: [{type: 'IN_PORT', port: 2}, {type: 'ETH_TYPE', ethType: '0x0800'},
                  {type: 'IPV4_SRC', ip: '198.18.9.9/32'}, {type: 'IPV4_DST', ip: '232.9.9.9/32'}]}""".formatted(routed));
        Wait.until(
                "the driver has written the rule",
                () -> !fabric.flowsFor("232.9.9.9").isEmpty());

        assertThat(fabric.flowsFor("232.9.9.9"))
                .singleElement()
                .asString()
                .contains("table=60", "in_port=2", "nw_src=198.18.9.9", "group:")
                .doesNotContain("dec_ttl", "99:99");
        // OF-DPA's group ids give the type in their top four bits, and then the VLAN.
        int l2Interface = 99 << 16 | 1;
        List<String> groups = fabric.at("s2").groups();
        assertThat(groups).anyMatch(group -> group.endsWith("type=all,bucket=actions=group:" + l2Interface));
        assertThat(groups).contains("group_id=" + l2Interface + ",type=indirect,bucket=actions=output:1");
    }

    @Test
    void itStripsTheMeterFromAPunt() {
        objective("forward", """
                flag: 'VERSATILE', selector: {criteria: [{type: 'ETH_TYPE', ethType: '0x0800'},
                  {type: 'IPV4_DST', ip: '232.9.9.8/32'}]},
                treatment: {instructions: [{type: 'METER', meterId: 1}, {type: 'OUTPUT', port: 'CONTROLLER'}]}""");

        Wait.untilAsserted(() -> assertThat(fabric.flowsFor("232.9.9.8"))
                .singleElement()
                .asString()
                .endsWith(" actions=goto_table:63"));
    }

    private void objective(String kind, String fields) {
        fabric.controller()
                .post(
                        "/onos/v1/flowobjectives/" + fabric.at("s2").id() + "/" + kind,
                        Json.object("{operation: 'ADD', priority: 100, isPermanent: true, " + fields + "}")
                                .toString());
    }
}
