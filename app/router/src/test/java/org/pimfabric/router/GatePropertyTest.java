package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.joinAll;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.pim.PimExcerpt;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.rig.Host;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.rig.Sent;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RouterView;
import org.pimfabric.router.view.RpView;

/**
 * The stations of {@code downlink} send whatever is valid, under small limits and a random policy. After each packet its
 * cost is bounded and nothing forbidden has crossed. After each burst the state is within the limits and the policy,
 * and another interface's streams and new joins are untouched. {@code -Dgate.seeds=N} runs more seeds.
 */
@ExtendWith(Steps.class)
class GatePropertyTest extends Scenario {
    /** The group of an honest host on the same link. */
    static final String MEMBERS_GROUP = "239.9.9.9";

    private static final int ROUNDS = 3;

    /** Static joins in 225/8, which no packet names. They make a cost show if it follows the size of the tables. */
    private static final int BALLAST = 1_000;

    /** The most routes that the honest stations of the other interfaces need. */
    private static final int HONEST_ROUTES = 8;

    private static final int STEPS_PER_PACKET = 20_000;
    private static final int STEPS_PER_BYTE = 400;
    private static final int STEPS_PER_CHANGE = 4_000;

    /** Each piece of state pays in advance for being converted or deleted by a short packet later, but only once. */
    private static final int STEPS_SAVED_PER_CHARGE = 1_000;

    private static final int OBJECTS_PER_CHARGE = 40;

    /** For the ARP cache, the counters and other tables that fill once. */
    private static final int OBJECTS_UNCHARGED = 1_500;

    private Random random;
    private RandomPolicy policy;
    private Limits limits;
    private List<Peer> routers;
    private Host member;
    private long objectsAtRest;
    private long lastEvent;
    private long savedSteps;
    private int newJoins;

    static IntStream seeds() {
        return IntStream.rangeClosed(1, Integer.getInteger("gate.seeds", 16));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void nothingGetsRoundTheGate(int seed) {
        // Neighbouring seeds would begin with much the same numbers.
        random = new Random(new SplittableRandom(seed).nextLong());
        buildTheRest();
        RandomTraffic traffic = new RandomTraffic(random, rig, downlink, routers);
        for (int round = 0; round < ROUNDS; round++) {
            changePolicy();
            for (RandomTraffic.Burst burst : traffic.round()) {
                String context = burst.kind() + " in round " + round + " under " + policy;
                burst.packets().forEach(packet -> send(burst, packet, context));
                assertStateIsAllowed(context);
                // The walk is slow, and only a long burst could fill anything.
                if (burst.packets().size() >= 30) {
                    assertHeapIsAccountedFor(context);
                }
                assertOthersAreUntouched(context);
            }
        }
        assertEverythingCanBeEnded();
    }

    private void buildTheRest() {
        routers = List.of(downstream, rival, downlink.peer("10.0.3.4"), downlink.peer("10.0.3.20"));
        member = downlink.host("10.0.3.100");
        int routes = HONEST_ROUTES + random.nextInt(8);
        limits = Limits.builder()
                .routes(BALLAST + HONEST_ROUTES + routes)
                .routesPerInterface(routes)
                .unwantedStreamsPerInterface(2 + random.nextInt(3))
                .membershipsPerInterface(random.nextBoolean() ? 10 : 500)
                .neighborsPerInterface(3)
                .rpMappingsPerInterface(4 + random.nextInt(8))
                .build();
        RpConfig rps = RpConfig.builder()
                .staticRps(List.of(
                        staticRp("10.9.0.1", "239.1.0.0/16", true),
                        staticRp("10.9.0.1", "239.0.0.0/8", false),
                        staticRp("10.9.0.2", "225.0.0.0/8", false),
                        staticRp("10.0.2.10", "237.0.0.0/8", false),
                        staticRp("10.7.0.1", "235.0.0.0/8", false)))
                .candidateBsrs(random.nextInt(3) == 0 ? List.of(CandidateBsr.of(rpSide.address(), 200)) : List.of())
                .build();
        rig.route("10.7.0.0/16", downstream);
        rig.configure(config -> config.limits(limits)
                .rp(rps)
                .sparseDense(random.nextBoolean())
                .denseGroups(List.of(rig.addresses.prefix("238.0.0.0/8")))
                .sptThresholds(List.of(SptThreshold.of(family.allGroups(), SptThreshold.NEVER))));
        sourceSide.configure(config -> config.staticJoins(IntStream.range(0, BALLAST)
                .mapToObj(index -> StaticJoin.of(null, address("225.0." + index / 250 + "." + index % 250)))
                .toList()));
        receiver.joins(source, ssmGroup);
        List.of("237.1.1.1", "238.1.1.1", "239.1.1.1").forEach(each -> receiver.joins(address(each)));
        member.joins(address(MEMBERS_GROUP));
        clock.advance(6 * SECOND);
        objectsAtRest = objects();
    }

    private StaticRp staticRp(String address, String groups, boolean override) {
        return StaticRp.of(address(address), List.of(rig.addresses.prefix(groups)), override);
    }

    private void changePolicy() {
        policy = RandomPolicy.draw(random, rig.addresses, downstream.linkAddress());
        policy.applyTo(rig, downlink);
        // Time to override the Joins of barred routers, and for the BSR's next message.
        clock.advance(11 * SECOND);
        assertStateIsAllowed("a change to " + policy);
        downstream.hello();
        rival.hello();
        if (random.nextBoolean()) {
            downstream.sendsHolding(PimMessage.HOLD_FOREVER, joinAll(rp));
        }
    }

    private void send(RandomTraffic.Burst burst, IpPacket packet, String context) {
        rig.clearLogs();
        changes();
        long chargesBefore = charges();
        long steps = Steps.of(() -> burst.from().sends(packet));
        long changed = changes();
        // A change to a group concerns its sources. A new DR, next hop or RP concerns the link's members and routes.
        changed += changed > 0 ? limits.routesPerInterface() : 0;
        changed += List.of("Hello", "Bootstrap", "Auto-RP").contains(burst.kind()) ? HONEST_ROUTES + chargesBefore : 0;
        long due = STEPS_PER_PACKET + STEPS_PER_BYTE * (long) packet.length() + STEPS_PER_CHANGE * changed;
        assertThat(steps).as("the steps of %s", context).isLessThan(due + savedSteps);
        savedSteps += STEPS_SAVED_PER_CHARGE * Math.max(0, charges() - chargesBefore) - Math.max(0, steps - due);

        for (Lan lan : List.of(sourceSide, rpSide, hosts)) {
            assertThat(streamsOn(lan))
                    .as("what came in by %s", context)
                    .allMatch(each -> policy.letsIn(each.source(), each.group()));
        }
        assertNothingForbiddenWentOut(context);
    }

    /** Returns how many changes the journal has had since the last call. */
    private long changes() {
        List<EventView> events = rig.view().events(lastEvent);
        lastEvent = events.isEmpty() ? lastEvent : events.get(events.size() - 1).sequence();
        return events.size();
    }

    /** Returns the streams that have left by a link, natively or in Registers. */
    private static List<SourceGroup> streamsOn(Lan lan) {
        Stream<SourceGroup> registered = lan.sent(Object.class).stream()
                .map(Sent::packet)
                .filter(packet -> packet.protocol() == IpProtocol.PIM && packet.fragmentOffset() == 0)
                .map(packet -> PimExcerpt.of(packet).value())
                .filter(message -> message.dataTtl() != null)
                .map(message -> SourceGroup.of(message.source(), message.group()));
        return Stream.concat(
                        registered,
                        lan.data().stream().map(packet -> SourceGroup.of(packet.source(), packet.destination())))
                .toList();
    }

    private void assertNothingForbiddenWentOut(String context) {
        assertThat(streamsOn(downlink))
                .as("what went out after %s", context)
                .allMatch(each -> policy.letsCross(each.source(), each.group()));
        assertThat(downlink.messages(PimMessage.class))
                .as("PIM after %s", context)
                .allMatch(any -> !policy.passive());
    }

    private void assertStateIsAllowed(String context) {
        RouterView view = rig.view();
        assertThat(view.limits()).as("limits after %s", context).allMatch(limit -> limit.used() <= limit.limit());
        List<RouteView> routes =
                new ArrayList<>(view.routesOf(family.allGroups().address()));
        routes.addAll(view.routes(address("225.255.255.255"), null, Integer.MAX_VALUE));
        routes.addAll(view.routesOf(AutoRpMessage.DISCOVERY_GROUP));
        assertThat(routes)
                .as("routes after %s", context)
                .hasSize(view.routeCount() - BALLAST)
                .hasSizeLessThanOrEqualTo(HONEST_ROUTES + limits.routesPerInterface());
        assertThat(routes.stream()
                        .map(RouteView::entry)
                        .filter(entry -> entry != null && entry.dropOn().contains(downlink.name())))
                .as("drop rules after %s", context)
                .hasSizeLessThanOrEqualTo(limits.unwantedStreamsPerInterface());
        assertThat(routes)
                .as("ways out after %s", context)
                .allMatch(route -> route.oifs().stream().allMatch(oif -> isAllowed(route, oif)));
        assertThat(view.neighbors())
                .as("neighbours after %s", context)
                .allMatch(
                        each -> !each.interfaceName().equals(downlink.name()) || policy.allowsNeighbor(each.address()));
        assertThat(view.rps())
                .as("RPs after %s", context)
                .allMatch(each -> each.origin() == RpView.Origin.STATIC
                        || policy.believes(
                                rpSide.address().equals(each.learnedFrom()) ? each.address() : each.learnedFrom()));
    }

    private boolean isAllowed(RouteView route, OifView oif) {
        if (!oif.interfaceName().equals(downlink.name()) || oif.state() != OifView.State.FORWARDING) {
            return true;
        }
        Address from = route.source();
        return switch (oif.reason()) {
            case RP_JOIN ->
                !policy.passive()
                        && policy.joins().isEmpty()
                        && (from == null || policy.letsCross(from, route.group()));
            case JOIN, SHARED_JOIN -> policy.letsCross(from, route.group()) && policy.allowsJoin(from, route.group());
            case MEMBER -> policy.allowsReport(from, route.group());
            default -> policy.letsCross(from, route.group());
        };
    }

    private void assertOthersAreUntouched(String context) {
        rig.clearLogs();
        Address fresh = address("232.9.9." + ++newJoins);
        receiver.joins(source, fresh);
        for (Address each : List.of(fresh, ssmGroup, address("238.1.1.1"))) {
            assertThat(upstream.sendsData(source, each))
                    .as("%s after %s", each, context)
                    .containsOnlyOnce(hosts);
        }
        assertThat(rpNeighbor.sendsData(source, group))
                .as("the shared tree after %s", context)
                .containsOnlyOnce(hosts);
        sender.sendsData(address("235.1.1.1"));
        receiver.leaves(source, fresh);
        clock.advance(LEAVE_LATENCY + SECOND);
        assertThat(rig.view().membershipsOf(address(MEMBERS_GROUP)))
                .as("the honest member after %s", context)
                .hasSize(1);
        assertNothingForbiddenWentOut(context);
    }

    private long charges() {
        return rig.view().limits().stream()
                .filter(limit -> downlink.name().equals(limit.interfaceName()))
                .mapToLong(LimitView::used)
                .sum();
    }

    private void assertHeapIsAccountedFor(String context) {
        assertThat(objects() - objectsAtRest)
                .as("objects after %s", context)
                .isLessThan(OBJECTS_UNCHARGED + OBJECTS_PER_CHARGE * charges());
    }

    /** Either the operator clears the routes, or the routers leave and time passes.  */
    private void assertEverythingCanBeEnded() {
        if (random.nextBoolean()) {
            rig.act(router -> router.clearRoutes(null));
            assertThat(rig.view().routesOf(family.allGroups().address()))
                    .as("(*,*,RP) after a clear")
                    .isEmpty();
        }
        rig.act(Router::clearRps);
        routers.forEach(Peer::saysGoodbye);
        member.leaves(address(MEMBERS_GROUP));
        clock.advance(12 * 60 * SECOND);
        assertThat(rig.view().limits())
                .as("what is left")
                .allMatch(limit -> !downlink.name().equals(limit.interfaceName()) || limit.used() == 0);
    }

    private long objects() {
        long[] count = {0};
        rig.act(router -> count[0] = Heap.objectsOf(router));
        return count[0];
    }
}
