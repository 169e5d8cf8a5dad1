package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.pim.PimType;

/** The fabric between a dense domain and FRR, which is RP of the sparse one. FRR knows no (*,*,RP), so joins are explicit. */
@InLab
class BorderIT {
    private static final String RP = "198.18.1.2";
    private static final String INBOUND = "239.2.2.2";

    private Edge core;
    private Edge border;
    private ScriptedDenseRouter denseRouter;
    private Host denseCamera;
    private Host denseViewer;
    private Host sparseCamera;
    private Host sparseViewer;

    @BeforeAll
    void build(Lab lab) {
        Fabric fabric = lab.fabric("s1-s2")
                .rp(RP, "239.0.0.0/8")
                .route("198.18.8.0/23", RP)
                .route("198.18.7.0/24", "198.18.2.2");
        core = fabric.edge("core", "s1", "198.18.1.1/24");
        border = fabric.edge("border", "s2", "198.18.2.1/24").configure("{denseBorder: 'explicit'}");
        Lan field = lab.lan("field");
        Lan lounge = lab.lan("lounge");
        Lan campus = lab.lan("campus");
        Frr frr = lab.frr("frr")
                .on(core, RP + "/24")
                .on(field, "198.18.9.1/24")
                .on(lounge, "198.18.8.1/24")
                .route("198.18.0.0/21", core.address())
                .rp(RP, "239.0.0.0/8");
        denseRouter = new ScriptedDenseRouter(lab, border, "198.18.2.2/24");
        denseRouter.floodsFrom(campus, group -> true);
        denseCamera = lab.host("dense-camera", campus, "198.18.7.10/24");
        denseViewer = lab.host("dense-viewer", border, "198.18.2.10/24");
        sparseCamera = lab.host("sparse-camera", field, "198.18.9.10/24");
        sparseViewer = lab.host("sparse-viewer", lounge, "198.18.8.10/24");
        lab.start();
        denseRouter.becomesNeighborOf(fabric);
        Wait.until("FRR knows the fabric", () -> frr.neighbors(core).contains(core.address()));
    }

    @Test
    void aDenseSourceIsRegisteredPrunedAndGraftedBackForASparseReceiver() {
        DataStream stream = denseCamera.streams("239.1.1.1");
        Packets first = stream.first(1);
        Wait.until(
                "the first packet is registered",
                () -> !first.registeredIn(core.sent()).isEmpty());
        denseRouter.awaitMessage(stream, PimType.JOIN_PRUNE, "pim.numprunes == 1");

        Receiver receiver = sparseViewer.joins(stream.group());
        denseRouter.awaitMessage(stream, PimType.GRAFT, "ip.dst == 198.18.2.2");
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(100)).afterHops(3);
        stream.stop();
    }

    @Test
    void aSparseSourceReachesAMemberOnTheDenseSide() {
        Receiver receiver = denseViewer.joins(INBOUND);
        Trees.awaitJoin(core, INBOUND, Trees.sharedTree(RP));
        DataStream stream = sparseCamera.streams(INBOUND);
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(100))
                .afterHops(2)
                .fromMac(border.mac());
        stream.stop();
    }

    @Test
    void aDenseRouterGraftsASparseSourceAndPrunesItAgain() {
        DataStream stream = sparseCamera.streams("239.3.3.3");
        assertThat(border.sent(stream.first(50))).isEmpty();

        denseRouter.grafts(stream);
        denseRouter.awaitMessage(stream, PimType.GRAFT_ACK, "ip.dst == 198.18.2.2");
        Wait.until(
                "the stream crosses the border",
                () -> !border.sent(stream.next(20)).isEmpty());

        denseRouter.prunes(stream);
        Trees.awaitPrune(core, stream.group(), Trees.sourceTree(stream.source()));
        Trees.awaitSilence(border, stream);
        stream.stop();
    }
}
