package org.pimfabric.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.simulator.network.Census.Trip;
import org.pimfabric.simulator.network.Host;
import org.pimfabric.simulator.network.Lan;
import org.pimfabric.simulator.network.Node;

/**
 * The classic walkthroughs of sparse mode. A link is named for the routers that it joins; r is the RP.
 *
 * <pre>
 * source -- a -- b -- r -- c -- d -- far
 *                |         |
 *              along       e -- near
 * </pre>
 */
class WalkthroughTest extends Story {
    private Address group;
    private Lan ab;
    private Lan br;
    private Lan rc;
    private Lan cd;
    private Lan ce;
    private Node a;
    private Node b;
    private Node r;
    private Node c;
    private Node d;
    private Node e;
    private Host source;
    private Host along;
    private Host far;
    private Host near;

    @BeforeEach
    void layOut() {
        group = Groups.SPARSE.group(family, 1);
        source = network.host("source", network.lan("source"));
        along = network.host("along", network.lan("along"));
        far = network.host("far", network.lan("far"));
        near = network.host("near", network.lan("near"));
        ab = network.lan("ab");
        br = network.lan("br");
        rc = network.lan("rc");
        cd = network.lan("cd");
        ce = network.lan("ce");
        Lan loopback = network.lan("loopback");
        a = router("a", source.lan(), ab);
        b = router("b", ab, br, along.lan());
        r = router("r", br, rc, loopback);
        c = router("c", rc, cd, ce);
        d = router("d", cd, far.lan());
        e = router("e", ce, near.lan());
        RpConfig rp = RpConfig.builder()
                .staticRps(List.of(StaticRp.of(r.on(loopback).address(family), List.of(family.allGroups()))))
                .build();
        network.nodes().forEach(node -> node.configure(config -> config.rp(rp)));
        d.configure(config -> config.sptThresholds(List.of(SptThreshold.of(family.allGroups(), SptThreshold.NEVER))));
    }

    @Test
    void receiverFirst() {
        start();
        far.joins(group);
        network.advance(SECOND);
        assertThat(saidSince(0)).containsExactly("d/cd Join(*,G)", "c/rc Join(*,G)");
        assertThat(a.view().routeCount() + b.view().routeCount()).isZero();

        long began = network.now();
        SourceGroup stream = source.streams(group, 10);

        assertDelivered(watch(5 * SECOND), far);
        assertThat(saidSince(began))
                .containsSubsequence("a/ab register", "r/br Join(S,G)", "b/ab Join(S,G)", "r/br register-stop");
        assertThat(saidSince(began + SECOND)).isEmpty();
        assertThat(route(a, stream).flags()).isEqualTo("FT");
        assertThat(route(a, stream).register()).isEqualTo(RouteView.Register.PRUNE);
        assertThat(route(r, stream).sptBit()).isTrue();
    }

    @Test
    void sourceFirst() {
        start();
        SourceGroup stream = source.streams(group, SECOND);
        assertThat(watch(10 * SECOND))
                .allSatisfy(trip -> assertThat(trip.lans()).containsExactly(source.lan()));
        assertThat(saidSince(0))
                .containsExactly("a/ab register", "b/br register", "r/br register-stop", "b/ab register-stop");
        assertThat(route(a, stream).flags()).contains("F", "P");
        assertThat(route(r, stream).flags()).contains("P");
        assertThat(b.view().routeCount()).isZero();

        long joined = network.now();
        far.joins(group);
        network.advance(SECOND / 2);

        assertThat(saidSince(joined))
                .containsExactly("d/cd Join(*,G)", "c/rc Join(*,G)", "r/br Join(S,G)", "b/ab Join(S,G)");
        assertDelivered(watch(10 * SECOND), far);
    }

    @Test
    void receiverOnTheSourceTree() {
        start();
        far.joins(group);
        source.streams(group, SECOND);
        network.advance(10 * SECOND + SECOND / 2);

        long joined = network.now();
        along.joins(group);
        List<Trip> trips = watch(10 * SECOND);

        assertDelivered(trips, far, along);
        assertThat(saidSince(joined)).containsExactly("b/br Join(*,G)", "b/br Prune(S,G,rpt)");
        assertThat(trips)
                .allSatisfy(trip -> assertThat(trip.sentBy).contains(b.on(br)).doesNotContain(r.on(br)));
    }

    @Test
    void switchoverToTheSourceTree() {
        Lan ae = shortcut();
        start();
        far.joins(group);
        near.joins(group);
        network.advance(SECOND);

        long began = network.now();
        SourceGroup stream = source.streams(group, 10);

        assertDelivered(watch(5 * SECOND), far, near);
        assertThat(saidSince(began)).containsSubsequence("e/ae Join(S,G)", "e/ce Prune(S,G,rpt)");
        assertThat(route(e, stream).flags()).isEqualTo("CJT");
        assertThat(route(c, stream).flags()).isEqualTo("R");
        assertThat(watch(2 * SECOND))
                .allSatisfy(trip -> assertThat(trip.lans()).contains(ae, cd).doesNotContain(ce));
    }

    @Test
    void pruningTheSharedTree() {
        start();
        far.joins(group);
        source.streams(group, SECOND);
        network.advance(10 * SECOND);

        long left = network.now();
        far.leaves(group);
        network.advance(3 * SECOND);

        assertThat(saidSince(left))
                .containsExactly("d/cd Prune(*,G)", "c/rc Prune(*,G)", "r/br Prune(S,G)", "b/ab Prune(S,G)");
        assertThat(watch(5 * SECOND)).allSatisfy(trip -> assertThat(trip.lans()).containsExactly(source.lan()));
    }

    @Test
    void pruningTheSourceTree() {
        shortcut();
        start();
        near.joins(group);
        source.streams(group, SECOND);
        network.advance(10 * SECOND);

        long left = network.now();
        near.leaves(group);
        network.advance(3 * SECOND);

        assertThat(saidSince(left)).containsExactlyInAnyOrder("e/ce Prune(*,G)", "e/ae Prune(S,G)", "c/rc Prune(*,G)");
        assertThat(watch(5 * SECOND)).allSatisfy(trip -> assertThat(trip.lans()).containsExactly(source.lan()));
    }

    @Test
    void aSiblingOverridesAPruneOnALan() {
        e.attach(cd.costs(5));
        start();
        far.joins(group);
        near.joins(group);
        source.streams(group, SECOND / 10);
        network.advance(10 * SECOND);

        long left = network.now();
        far.leaves(group);

        assertDelivered(watch(10 * SECOND), near);
        assertThat(saidSince(left)).containsSubsequence("d/cd Prune(*,G)", "e/cd Join(*,G)");
    }

    @Test
    void anAssertLeavesOneForwarderOnALan() {
        b.attach(cd.costs(25));
        e.attach(cd);
        ce.costs(100);
        start();
        far.joins(group);
        source.streams(group, SECOND);
        network.advance(10 * SECOND);
        assertThat(watch(5 * SECOND)).allSatisfy(trip -> assertThat(trip.sentBy).contains(c.on(cd)));

        long joined = network.now();
        near.joins(group);
        network.advance(10 * SECOND);

        assertThat(saidSince(joined)).containsSubsequence("e/cd Join(S,G)", "b/cd assert");
        List<Trip> trips = watch(10 * MINUTE);
        assertDelivered(trips, far, near);
        assertThat(trips)
                .allSatisfy(trip -> assertThat(trip.sentBy).contains(b.on(cd)).doesNotContain(c.on(cd)));
    }

    /** Links e to the source's router, at a cost that leaves its way to the RP as it is. */
    private Lan shortcut() {
        Lan ae = network.lan("ae").costs(25);
        a.attach(ae);
        e.attach(ae);
        return ae;
    }

    private static RouteView route(Node node, SourceGroup stream) {
        return node.view().route(stream.source(), stream.group());
    }
}
