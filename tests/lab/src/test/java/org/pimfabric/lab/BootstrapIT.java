package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;
import static org.pimfabric.lab.Trees.awaitJoin;
import static org.pimfabric.lab.Trees.sharedTree;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Bootstrap;

/** RP discovery (RFC 5059) with Debian's pimd on one side of the fabric and FRR on the other. */
@InLab
class BootstrapIT {
    private static final String PIMD = "198.18.1.2";

    /** pimd sends a Bootstrap message every 30 s, and our advertisement may just miss one. */
    private static final Duration THREE_ROUNDS = Wait.LIMIT.plusSeconds(60);

    @Test
    void rpsSpreadFromPimdAsBsrAndThenFromTheFabric(Lab lab) {
        Fabric fabric = lab.fabric("s1-s2");
        Edge core = fabric.edge("core", "s1", "198.18.1.1/24");
        Edge branch = fabric.edge("branch", "s2", "198.18.2.1/24");
        Edge studio = fabric.edge("studio", "s2", "198.18.3.1/24");
        fabric.route("198.18.7.0/24", "198.18.2.2");
        fabric.configure("{candidateRps: [{address: '198.18.3.1', groups: ['239.2.0.0/16']}]}");
        Lan office = lab.lan("office");
        Frr frr = lab.frr("frr").on(branch, "198.18.2.2/24").on(office, "198.18.7.1/24");
        frr.route("198.18.0.0/16", branch.address());
        Host clerk = lab.host("clerk", office, "198.18.7.10/24");
        Host viewer = lab.host("viewer", studio, "198.18.3.10/24");
        lab.start();
        lab.pimd("pimd")
                .on(core, PIMD + "/24")
                .on(lab.lan("field"), "198.18.9.1/24")
                .route("198.18.0.0/16", core.address())
                .configure("bsr-candidate " + PIMD + " priority 5", "rp-candidate " + PIMD + " time 30")
                .configure("group-prefix 239.1.0.0 masklen 16");
        lab.startRouters();

        // The fabric learns pimd's RP, and joins it.
        viewer.joins("239.1.1.1");
        Wait.until("pimd lists its own RP", THREE_ROUNDS, () -> hasAnnounced(branch, PIMD, PIMD));
        awaitJoin(core, "239.1.1.1", sharedTree(PIMD));
        fabric.awaitConsole("pimfabric-rp", PIMD, "239.1.0.0/16");

        // pimd takes up ours, and FRR learns both through the fabric.
        Wait.until("pimd lists our RP", THREE_ROUNDS, () -> hasAnnounced(branch, PIMD, studio.address()));
        Wait.untilAsserted(() -> assertThat(frr.vtysh("show ip pim rp-info"))
                .containsPattern(PIMD + " +239.1.0.0/16 .* BSR")
                .containsPattern(studio.address() + " +239.2.0.0/16 .* BSR"));
        DataStream stream = clerk.streams("239.2.1.1");
        Receiver receiver = viewer.joins("239.2.1.1").awaitsSteady(stream);
        assertExactlyOnce(receiver, stream.next(50)).afterHops(2);

        // With a higher priority the fabric becomes BSR, and FRR learns a new range from it.
        fabric.configure("{candidateBsrs: [{address: '198.18.2.1', priority: 200}]}");
        fabric.configure("{candidateRps: [{address: '198.18.3.1', groups: ['239.2.0.0/16', '239.3.0.0/16']}]}");
        fabric.apply();
        Wait.until("the fabric is BSR", () -> hasAnnounced(branch, branch.address(), studio.address()));
        Wait.untilAsserted(() -> assertThat(frr.vtysh("show ip pim bsr", "show ip pim rp-info"))
                .containsPattern("BSR address: " + branch.address())
                .containsPattern(studio.address() + " +239.3.0.0/16 .* BSR"));
    }

    private static boolean hasAnnounced(Edge edge, String bsr, String rp) {
        return edge.sent(Bootstrap.class).stream()
                .filter(message -> message.bsr().equals(Address.parse(bsr)))
                .flatMap(message -> message.ranges().stream())
                .flatMap(range -> range.rps().stream())
                .anyMatch(candidate -> candidate.address().equals(Address.parse(rp)));
    }
}
