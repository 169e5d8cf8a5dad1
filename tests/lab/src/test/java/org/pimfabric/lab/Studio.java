package org.pimfabric.lab;

import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Bootstrap;

/** The network behind the tests of REST and the page: a camera behind a router, a ring, and two receivers. */
final class Studio {
    static final String ODD_NAME = "<img src=x onerror=alert(1)>";
    /** Streams to this group stay on the shared tree. */
    static final String SHARED_GROUP = "239.2.2.2";

    private static final String ROUTER = "198.18.1.2";

    final Fabric fabric;
    final Edge gallery;
    final Host camera;
    final Host alice;
    final Host bob;
    final Peer router;

    Studio(Lab lab) {
        fabric = lab.fabric("s1-s2-s3-s4-s1")
                .route("198.18.9.0/24", ROUTER)
                .rp(ROUTER, "239.0.0.0/8")
                .configure("{sptThresholds: [{groups: ['239.2.0.0/16'], kbps: 'never'}]}");
        Edge core = fabric.edge("core", "s1", "198.18.1.1/24");
        Edge studio = fabric.edge("studio", "s3", "198.18.2.1/24", "2001:db8:2::1/64");
        gallery = fabric.edge("gallery", "s4", "198.18.3.1/24");
        fabric.edge(ODD_NAME, "s2", "198.18.4.1/24");
        Lan field = lab.lan("field");
        router = new ScriptedUpstream(lab, field, core, ROUTER + "/24").peer();
        camera = lab.host("camera", field, "198.18.9.10/24");
        alice = lab.host("alice", studio, "198.18.2.10/24", "2001:db8:2::10/64");
        bob = lab.host("bob", gallery, "198.18.3.10/24");
        lab.start();
        router.saysHello().sends(Bootstrap.of(Address.parse(ROUTER), 64, 30, 1, List.of()));
    }
}
