package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** A fabric whose switches s1 and s2 are under ONOS's driver ofdpa-ovs, and s3 under the default one. */
@InLab
class OfdpaDriverIT {
    private Fabric fabric;
    private Edge tagged;
    private Edge plain;
    private Host singer;
    private Host viewer;
    private Host listener;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2-s3");
        fabric.at("s1").useDriver("ofdpa-ovs");
        fabric.at("s2").useDriver("ofdpa-ovs");
        tagged = fabric.vlan("studio", fabric.port("s2"), 20, "198.18.2.1/24");
        plain = fabric.edge("lobby", "s3", "198.18.3.1/24");
        singer = lab.host("singer", fabric.edge("stage", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        viewer = lab.host("viewer", tagged, "198.18.2.10/24");
        listener = lab.host("listener", plain, "198.18.3.10/24");
        lab.start();
    }

    @Test
    void routesBesideTheDriversOwnTables() {
        assertThat(fabric.at("s1").flows()).anyMatch(flow -> flow.contains("table=60"));
        DataStream stream = singer.streams("232.1.1.1");
        Receiver watching = viewer.joins(singer, stream.group()).awaitsSteady(stream);
        Receiver hearing = listener.joins(singer, stream.group()).awaitsSteady(stream);

        Packets packets = stream.next(100);

        assertExactlyOnce(watching, packets).afterHops(1).fromMac(tagged.mac());
        assertExactlyOnce(hearing, packets).afterHops(1).fromMac(plain.mac());
        assertThat(fabric.packetIns(packets)).isEmpty();
        watching.leaves();
        hearing.leaves();
        stream.stop();
    }

    /** Why the app does not use flow objectives; see docs/switches.md. */
    @Test
    void theDriverStripsRoutingFromMulticastObjectives() {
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

    private void objective(String kind, String fields) {
        fabric.controller()
                .post(
                        "/onos/v1/flowobjectives/" + fabric.at("s2").id() + "/" + kind,
                        Json.object("{operation: 'ADD', priority: 100, isPermanent: true, " + fields + "}")
                                .toString());
    }
}
