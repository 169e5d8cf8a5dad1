package org.pimfabric.router.rig;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;

/**
 * Runs each test of a subclass over IPv4 and IPv6, on this network. The router is host 10 of every subnet. Only
 * {@code upstream}, {@code rpNeighbor} and {@code downstream} have said Hello.
 *
 * <pre>
 * source --- upstream, sibling --- sourceSide --+-- downlink --- downstream, rival
 *                                             router
 * rp --- rpNeighbor, rpSibling ------- rpSide --+-- hosts ------ receiver, sender
 * </pre>
 */
@ParameterizedClass(name = "{0}")
@EnumSource(Family.class)
public abstract class Scenario {
    protected static final long SECOND = 1_000;

    /** The RFCs' default timers, written out again so that a test does not take them from the code that it checks. */
    protected static final long OVERRIDE_INTERVAL = 2_500;

    protected static final long JP_OVERRIDE_INTERVAL = 3_000;
    protected static final long T_PERIODIC = 60_000;
    protected static final long HOLDTIME = 210_000;
    protected static final long KEEPALIVE_PERIOD = 210_000;
    protected static final long ASSERT_TIME = 180_000;
    protected static final long ASSERT_OVERRIDE_INTERVAL = 3_000;
    protected static final long LEAVE_LATENCY = 2_000;

    /** Assert metrics that beat the router's, and that lose to it. */
    protected static final long BETTER = Rig.METRIC - 10;

    protected static final long WORSE = Rig.METRIC + 10;

    /** The prefixes that hold {@code source} and {@code rp}. */
    protected static final String SOURCES = "10.8.0.0/16";

    protected static final String RPS = "10.9.0.0/16";

    @Parameter
    protected Family family;

    protected Rig rig;
    protected Clock clock;
    protected Address source;
    protected Address rp;
    protected Address anySource;

    /** An any-source group, whose RP is {@code rp}. */
    protected Address group;

    protected Address ssmGroup;
    protected Lan sourceSide;
    protected Lan rpSide;
    protected Lan downlink;
    protected Lan hosts;
    protected Peer upstream;
    protected Peer sibling;
    protected Peer rpNeighbor;
    protected Peer rpSibling;
    protected Peer downstream;
    protected Peer rival;
    protected Host receiver;
    protected Host sender;

    @BeforeEach
    protected final void buildNetwork() {
        rig = new Rig(family);
        clock = rig.clock;
        source = address("10.8.0.1");
        rp = address("10.9.0.1");
        anySource = family.unspecified();
        group = address("239.1.1.1");
        ssmGroup = address("232.1.1.1");
        sourceSide = rig.lan("sourceSide", "10.0.1.10");
        rpSide = rig.lan("rpSide", "10.0.2.10");
        downlink = rig.lan("downlink", "10.0.3.10");
        hosts = rig.lan("hosts", "10.0.4.10");
        upstream = sourceSide.peer("10.0.1.2").hello();
        sibling = sourceSide.peer("10.0.1.3");
        rpNeighbor = rpSide.peer("10.0.2.2").hello();
        rpSibling = rpSide.peer("10.0.2.3");
        downstream = downlink.peer("10.0.3.2").hello();
        rival = downlink.peer("10.0.3.3");
        receiver = hosts.host("10.0.4.100");
        sender = hosts.host("10.0.4.101");
        rig.route(SOURCES, upstream);
        rig.route(RPS, rpNeighbor);
        rig.rp(rp);
        clock.advance(5 * SECOND);
        rig.clearLogs();
    }

    /** Returns an IPv4 address, or its counterpart in IPv6. */
    protected final Address address(String dottedQuad) {
        return rig.addresses.of(dottedQuad);
    }
}
