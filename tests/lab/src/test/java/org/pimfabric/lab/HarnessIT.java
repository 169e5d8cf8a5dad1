package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** The lab's instruments, tried without the product: they must see what is there, faults included. */
@InLab
class HarnessIT {
    @Test
    void receiversSeeLossDoublingTtlAndMacThroughRulesPutInByHand(Lab lab) {
        Fabric fabric = lab.fabric("s1");
        Edge in = fabric.edge("in", "s1", "198.18.1.1/24");
        Edge out = fabric.vlan("out", fabric.port("s1"), 20, "198.18.2.1/24");
        Host camera = lab.host("camera", in, "198.18.1.10/24", "2001:db8:1::10/64");
        Host viewer = lab.host("viewer", out, "198.18.2.10/24", "2001:db8:2::10/64");
        String route = "dec_ttl,set_field:" + out.mac() + "->eth_src,push_vlan:0x8100,set_field:4116->vlan_vid";
        fabric.at("s1")
                .ofctl("add-flow", "in_port=1,ip,nw_dst=232.1.1.1,actions=" + route + ",output:2")
                .ofctl("add-flow", "in_port=1,ipv6,ipv6_dst=ff3e::1,actions=" + route + ",output:2")
                .ofctl("add-flow", "in_port=1,ip,nw_dst=232.1.1.2,actions=" + route + ",output:2,output:2");

        for (String group : new String[] {"232.1.1.1", "ff3e::1"}) {
            Receiver receiver = viewer.joins(camera, group);
            Packets packets = camera.streams(group).first(20);
            assertExactlyOnce(receiver, packets).afterHops(1).fromMac(out.mac());
            assertThat(out.sent(packets)).hasSize(20);
        }
        Receiver doubled = viewer.joins("232.1.1.2");
        assertThat(doubled.got(camera.streams("232.1.1.2").first(3)).doubled()).containsExactly(0, 1, 2);
        Receiver starved = viewer.joins("232.1.1.3");
        DataStream dropped = camera.streams("232.1.1.3", DataStream.Shape.USUAL.withRate(1000));
        assertThat(starved.got(dropped.first(3)).lost()).containsExactly(0, 1, 2);
    }

    @Test
    void tsharkFindsABadChecksum() {
        try (Lab lab = new Lab("HarnessIT.badChecksum")) {
            Fabric fabric = lab.fabric("s1");
            Edge in = fabric.edge("in", "s1", "198.18.1.1/24");
            Edge out = fabric.edge("out", "s1", "198.18.2.1/24");
            fabric.at("s1").ofctl("add-flow", "in_port=1,actions=output:2");
            String headers = "01005e00000d020000000001" + "0800" + "45c0001e000000000167" + "1198c6120102e000000d";

            in.lan().inject(HexFormat.of().parseHex(headers + "2000df93000100020069"));
            in.lan().inject(HexFormat.of().parseHex(headers + "2000dead000100020069"));

            Wait.until("both Hellos have passed", () -> out.sent().size() == 2);
            assertThat(lab.faultsInSentFrames()).singleElement().asString().startsWith("2 PIMv2 Hello");
        }
    }

    @Test
    void frrRoutesAStreamToFrr(Lab lab) {
        Lan field = lab.lan("field");
        Lan core = lab.lan("core");
        Lan studio = lab.lan("studio");
        Frr first = lab.frr("first").on(field, "198.18.1.1/24").on(core, "198.18.2.1/24");
        Frr last = lab.frr("last").on(core, "198.18.2.2/24").on(studio, "198.18.3.1/24");
        last.route("198.18.1.0/24", "198.18.2.1");
        Host camera = lab.host("camera", field, "198.18.1.10/24");
        Host viewer = lab.host("viewer", studio, "198.18.3.10/24");
        lab.startRouters();
        Wait.until("the routers are neighbours", () -> first.neighbors(core).contains("198.18.2.2"));

        DataStream stream = camera.streams("232.1.1.1");
        Receiver receiver = viewer.joins(camera, "232.1.1.1").awaits(stream);

        assertExactlyOnce(receiver, stream.next(50)).afterHops(2).fromMac(last.mac(studio));
    }
}
