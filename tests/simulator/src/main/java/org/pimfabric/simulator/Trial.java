package org.pimfabric.simulator;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.simulator.network.Census.Trip;
import org.pimfabric.simulator.network.Network;
import org.pimfabric.simulator.network.Node;
import org.pimfabric.simulator.network.Violation;
import org.pimfabric.simulator.oracle.RuleCheck;

/** The life of one random network, from its start through rough times and quiet ones until everybody has left. */
final class Trial {
    /**
     * The RFCs mend a lost message by letting state expire, and one expiry may have to wait for another: a BSR's or a
     * member's, then a Join's or an Assert's, then a keepalive's.
     */
    private static final long SETTLING_TIME = 900_000;

    /** Without counters each router may think a silent source alive for longer than the one before it did. */
    private static final long DRAINING_TIME = 1_800_000;

    /** A Prune(S,G,rpt) that RFC 7761 4.5.7 does not trigger waits for the next Join(*,G), suppressed or not. */
    private static final long LONGEST_JOIN_PERIOD = 84_000;

    private static final long JOIN_HOLDTIME = 210_000;

    /** Longer than any periodic timer or holdtime. */
    private static final long QUIET_TIME = 270_000;

    /** Enough for triggered messages and their overrides, and too short for periodic ones to cover for them. */
    private static final long REACTION_TIME = 20_000;

    private static final long LONGEST_TRIP = 1_000;

    /**
     * How a trial went.
     *
     * @param failure null if it passed
     */
    record Outcome(
            long seed,
            String kind,
            long simulatedMillis,
            long packets,
            long comparisons,
            @Nullable String failure) {}

    private final long seed;
    private final RandomNetwork plan;
    private final Network network;
    private final Random random;
    private final Mischief mischief;
    private final Promises promises;
    private final RuleCheck ruleCheck;
    private String phase = "starting";

    /** A Prune that was sent while its router could not listen is not repeated. The Join has to run out. */
    private long lostPrunesMendedAt;

    Trial(long seed) {
        this.seed = seed;
        plan = new RandomNetwork(seed);
        network = plan.network;
        random = network.random();
        mischief = new Mischief(plan);
        promises = new Promises(plan);
        ruleCheck = new RuleCheck(network);
        network.setObserver(ruleCheck);
    }

    Trial tracedTo(Consumer<String> lines) {
        network.traceTo(lines);
        return this;
    }

    Outcome run() {
        String failure = null;
        try {
            roughTimes();
            quietTimes();
            lostControl();
            calmChanges();
            departure();
        } catch (Violation broken) {
            failure = report(String.valueOf(broken.getMessage())) + routes();
        } catch (RuntimeException | StackOverflowError thrown) {
            StringWriter stack = new StringWriter();
            thrown.printStackTrace(new PrintWriter(stack));
            failure = report(stack.toString());
        }
        long packets = network.census().sentBetween(0, Long.MAX_VALUE).size();
        return new Outcome(seed, plan.kind.name(), network.now(), packets, ruleCheck.comparisons(), failure);
    }

    private void roughTimes() {
        enter("rough times");
        mischief.changeWeather();
        network.start();
        network.advance(random.nextLong(10_000));
        Chance.someOf(plan.sources, random).forEach(mischief::startOrStop);
        network.hosts().forEach(unused -> mischief.changeMembership());
        for (int events = random.nextInt(40); events > 0; events--) {
            network.advance(random.nextLong(Chance.oneOf(List.of(100L, 5_000L, 40_000L), random)));
            mischief.anything();
        }
    }

    private void quietTimes() {
        enter("settling");
        mischief.relent();
        plan.sources.stream()
                .filter(source -> !source.host().isSending(source.group()) && random.nextInt(4) > 0)
                .forEach(mischief::startOrStop);
        network.advance(SETTLING_TIME);
        enter("quiet times");
        long start = network.now();
        List<Trip> trips = watch(QUIET_TIME);
        trips.forEach(promises::everyMemberGets);
        promises.nobodyElseGets(trips);
        promises.noLanCarriesTwice(trips);
        promises.controllersAreIdle(start, trips);
        promises.everyFabricHasSettledSince(start);
    }

    private void lostControl() {
        enter("lost control");
        LostControl outages = new LostControl(plan);
        outages.begin();
        List<Trip> trips = outages.withinHoldtimes(watch(LostControl.DURATION));
        trips.forEach(promises::everyMemberGets);
        // Without State Refresh an Assert runs out every three minutes, and a router that cannot listen cannot lose it.
        promises.noLanCarriesTwice(trips.stream()
                .filter(trip -> !plan.refloods(trip.stream.group()))
                .toList());
        outages.changedNoRule();
        lostPrunesMendedAt = network.now() + JOIN_HOLDTIME;
    }

    private void calmChanges() {
        enter("calm changes");
        for (int changes = 4; changes > 0; changes--) {
            mischief.somethingMild();
            network.advance(REACTION_TIME);
            List<Trip> trips = watch(REACTION_TIME / 2);
            trips.forEach(promises::everyMemberGets);
            if (plan.kind == RandomNetwork.Kind.SPARSE) {
                promises.noLanCarriesTwice(trips);
                awaitPrunes(trips);
            }
        }
    }

    private void awaitPrunes(List<Trip> trips) {
        try {
            promises.onlyMembersGet(trips);
        } catch (Violation perhapsEarly) {
            network.advance(Math.max(LONGEST_JOIN_PERIOD, lostPrunesMendedAt - network.now()));
            promises.onlyMembersGet(watch(REACTION_TIME / 2));
        }
    }

    private void departure() {
        enter("departure");
        network.hosts().forEach(host -> host.groups().forEach(host::leaves));
        network.advance(random.nextLong(REACTION_TIME));
        plan.sources.forEach(source -> source.host().stopsSending(source.group()));
        network.advance(DRAINING_TIME);
        long silentSince = network.now();
        network.advance(QUIET_TIME);
        promises.stateHasDrained(silentSince);
    }

    /** Lets time pass, and returns the packets that were sent early enough in it to have arrived. */
    private List<Trip> watch(long millis) {
        long start = network.now();
        network.advance(millis);
        return network.census().sentBetween(start, network.now() - LONGEST_TRIP);
    }

    private void enter(String next) {
        phase = next;
        network.trace("the trial", () -> "enters " + next);
    }

    private String report(String cause) {
        return "seed " + seed + " fails at " + network.now() / 1000.0 + " s, in " + phase + ": " + cause
                + "\nreplay it with: deploy/pimfabric simulate --seed " + seed + " --trace\n" + plan.describe();
    }

    private String routes() {
        StringBuilder text = new StringBuilder();
        for (Node node : network.nodes()) {
            for (RouteView route :
                    node.isRunning() ? node.view().routes(null, null, Integer.MAX_VALUE) : List.<RouteView>of()) {
                text.append('\n').append(node).append(' ').append(describe(route));
            }
        }
        return text.toString();
    }

    private static String describe(RouteView route) {
        return "(" + (route.source() == null ? "*" : route.source()) + ", " + route.group() + ") " + route.flags() + " "
                + route.upstream() + " from " + route.iif() + " " + route.rpfNeighbor() + " to "
                + route.oifs().stream()
                        .map(oif -> oif.interfaceName() + " " + oif.reason() + " " + oif.state())
                        .toList()
                + " asserts "
                + route.asserts().stream()
                        .map(each -> each.interfaceName()
                                + (each.won() ? " won " : " lost to " + each.winner() + " ")
                                + each.metric())
                        .toList();
    }
}
