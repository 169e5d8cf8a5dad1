package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.link;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.fabric.bandwidth.Booking;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Policer;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.fabric.tree.TreePolicy;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.SourceGroup;

/** The leaves a, b and c hang from the spines x and y, and each link has room for ten streams. */
class BandwidthTest {
    private static final long RATE = 100_000;
    private static final List<String> CABLES = List.of("ax", "ay", "bx", "by", "cx", "cy");
    private static final List<String> EDGES = List.of("a1", "a2", "b1", "b1.5", "c1");
    private static final Booking VIDEO = Booking.of(Prefix.parse("232.1.0.0/16"), null, RATE, false);

    private final ModelFabric fabric = spines();

    private static ModelFabric spines() {
        ModelFabric fabric = new ModelFabric(CABLES.toArray(String[]::new))
                .failoverIn("abcxy")
                .edges(EDGES.toArray(String[]::new));
        for (String pair : CABLES) {
            fabric.setSpeed(link(pair).from(), 10 * RATE);
            fabric.setSpeed(link(pair).to(), 10 * RATE);
        }
        fabric.planner.setPolicy(TreePolicy.of(true, List.of(VIDEO), Map.of()));
        return fabric;
    }

    private static SourceGroup video(int number) {
        return stream("192.0.2.9", "232.1.1." + number);
    }

    private void join(int count) {
        IntStream.rangeClosed(1, count).forEach(number -> fabric.forward(video(number), routed("a1", "b1")));
    }

    private static List<Integer> served(ModelFabric in, int count) {
        in.converge();
        return IntStream.rangeClosed(1, count)
                .filter(number -> !in.send("a1", video(number)).exits().isEmpty())
                .boxed()
                .toList();
    }

    private static List<Integer> first(int count) {
        return IntStream.rangeClosed(1, count).boxed().toList();
    }

    @Test
    void admitsTwentyStreamsRefusesTheNextAndStartsItWhenOneLeaves() {
        join(21);

        assertThat(served(fabric, 21)).isEqualTo(first(20));
        assertThat(fabric.planner.tree(video(21)).refusals())
                .containsExactly(
                        TreeView.Refusal.of("b1", PortLoad.of(link("ax").from(), 10 * RATE, 10 * RATE)));
        assertThat(fabric.send("a1", video(21)).punts()).isEmpty();

        fabric.forward(video(7), null);

        assertThat(served(fabric, 21)).hasSize(20).contains(21);
        assertThat(fabric.planner.tree(video(21)).refusals()).isEmpty();
    }

    @Test
    void spreadsStreamsOverParallelPaths() {
        join(6);

        assertThat(fabric.planner.loads())
                .contains(
                        PortLoad.of(link("ax").from(), 10 * RATE, 3 * RATE),
                        PortLoad.of(link("ay").from(), 10 * RATE, 3 * RATE),
                        PortLoad.of(Port.of("b", 1), null, 6 * RATE));
    }

    @Test
    void aFailureMovesWhatFitsAndLeavesTheOtherSpinesStreamsAlone() {
        join(14);

        fabric.cut("ax");
        assertThat(served(fabric, 14)).containsExactly(1, 2, 3, 4, 5, 6, 8, 10, 12, 14);

        fabric.connect("ax");
        assertThat(served(fabric, 14)).isEqualTo(first(14));
    }

    @Test
    void keepsALongerPathWhenTheShorterOneIsFull() {
        join(3);
        fabric.setSpeed(link("ab").from(), RATE);

        fabric.connect("ab");

        assertThat(served(fabric, 3)).isEqualTo(first(3));
        assertThat(fabric.send("a1", video(1)).links()).containsExactly(link("ab"));
    }

    @Test
    void aReceiversPortIsBookedForEachVlanAndAConfiguredCapacityBeatsItsSpeed() {
        fabric.setSpeed(Port.of("b", 1), 100 * RATE);
        fabric.planner.setPolicy(TreePolicy.of(true, List.of(VIDEO), Map.of(Port.of("b", 1), RATE)));
        fabric.forward(video(1), routed("a1", "b1.5"));

        fabric.forward(video(1), routed("a1", "b1", "b1.5", "c1"));

        assertThat(fabric.send("a1", video(1)).receivers()).containsExactlyInAnyOrder("b1.5", "c1");
    }

    @Test
    void whenAPortShrinksTheOldestStreamsKeepIt() {
        join(5);

        fabric.setSpeed(Port.of("b", 1), 2 * RATE);

        assertThat(served(fabric, 5)).isEqualTo(first(2));
    }

    @Test
    void holdsASenderToItsMostSpecificBookingAndLeavesOtherStreamsAlone() {
        Booking camera = Booking.of(VIDEO.groups(), Prefix.parse("192.0.2.9/32"), 3 * RATE, false);
        SourceGroup unbooked = stream("192.0.2.9", "232.2.0.1");
        join(1);
        fabric.forward(unbooked, routed("a1", "b1"));

        fabric.planner.setPolicy(TreePolicy.of(true, List.of(camera, VIDEO), Map.of()));
        fabric.converge();

        assertThat(fabric.streamFlows())
                .filteredOn(flow -> flow.policer() != null)
                .map(Flow::policer)
                .containsExactly(Policer.of(video(1), 3 * RATE));
        assertThat(fabric.planner.tree(video(1)).detours()).isEmpty();
        assertThat(fabric.planner.tree(unbooked).detours()).isNotEmpty();
    }

    @Test
    void aStreamWhoseBackupIsBookedSurvivesADeadSpineAndKeepsItsRoom() {
        Booking guarded = Booking.of(VIDEO.groups(), null, RATE, true);
        fabric.planner.setPolicy(TreePolicy.of(true, List.of(guarded), Map.of()));
        join(4);
        assertThat(fabric.planner.loads())
                .contains(
                        PortLoad.of(link("ay").from(), 10 * RATE, 4 * RATE),
                        PortLoad.of(link("ax").from(), 10 * RATE, 4 * RATE));

        fabric.powerOff("x");
        assertThat(served(fabric, 4)).isEqualTo(first(4));
        List.of("ax", "bx", "cx").forEach(fabric::forget);
        assertThat(served(fabric, 4)).isEqualTo(first(4));
        assertThat(fabric.planner.loads()).contains(PortLoad.of(link("ay").from(), 10 * RATE, 4 * RATE));
    }

    @Test
    void aBackupThatHasNoRoomIsDoneWithout() {
        Booking guarded = Booking.of(VIDEO.groups(), null, RATE, true);
        fabric.planner.setPolicy(
                TreePolicy.of(true, List.of(guarded), Map.of(link("ay").from(), 0L)));
        join(1);
        assertThat(served(fabric, 1)).isEqualTo(first(1));
        assertThat(fabric.planner.tree(video(1)).detours()).doesNotContainKey(link("ax"));
    }

    @Test
    void aSuccessorServesTheSameStreamsInWhateverOrderItHearsOfThem() {
        Map<SourceGroup, Plan> plans = new TreeMap<>();
        fabric.planner.onPlanChange(plans::put);
        join(22);
        ModelFabric successor = spines();

        successor.planner.inherit(plans);
        for (int number = 22; number > 0; number--) {
            successor.planner.forward(video(number), routed("a1", "b1"));
        }

        assertThat(served(successor, 22)).isEqualTo(first(20));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void noPortIsEverOverbookedAndNoJoinHarmsARunningStream(int seed) {
        Random random = new Random(seed);
        Map<Port, Long> capacities = new HashMap<>();
        CABLES.forEach(
                pair -> List.of(link(pair).from(), link(pair).to()).forEach(port -> capacities.put(port, 2 * RATE)));
        capacities.put(Port.of("b", 1), 4 * RATE);
        Map<SourceGroup, String> sources = new TreeMap<>();
        Map<SourceGroup, List<String>> receivers = new HashMap<>();
        for (int change = 0; change < 60; change++) {
            fabric.planner.setPolicy(TreePolicy.of(true, List.of(VIDEO), capacities));
            fabric.converge();
            receivers.replaceAll(
                    (stream, old) -> fabric.send(sources.get(stream), stream).receivers());
            String pair = CABLES.get(random.nextInt(CABLES.size()));
            SourceGroup stream = video(random.nextInt(10));
            switch (random.nextInt(8)) {
                case 0 -> {
                    fabric.cut(pair);
                    receivers.replaceAll((same, old) -> List.of());
                }
                case 1, 2 -> fabric.connect(pair);
                case 3 -> capacities.put(link(pair).from(), random.nextInt(4) * RATE);
                default -> {
                    String iif = EDGES.get(random.nextInt(EDGES.size()));
                    sources.put(stream, iif);
                    receivers.put(stream, List.of());
                    fabric.forward(
                            stream,
                            routed(
                                    iif,
                                    EDGES.stream()
                                            .filter(edge -> !edge.equals(iif) && random.nextBoolean())
                                            .toArray(String[]::new)));
                }
            }
            fabric.converge();
            assertWithinBookings(sources, receivers);
        }
    }

    /** Measures the load from where packets go, not from the planner's books. */
    private void assertWithinBookings(Map<SourceGroup, String> sources, Map<SourceGroup, List<String>> receivers) {
        List<Port> copies = new ArrayList<>();
        sources.forEach((stream, iif) -> {
            PacketWalk.Trace trace = fabric.send(iif, stream);
            assertThat(trace.receivers().containsAll(receivers.get(stream)))
                    .as("%s keeps its receivers", stream)
                    .isTrue();
            trace.links().forEach(link -> copies.add(link.from()));
            trace.receivers().forEach(name -> copies.add(fabric.edge(name).port()));
        });
        assertThat(fabric.planner.loads())
                .map(PortLoad::port)
                .containsAll(copies.isEmpty() ? List.of(link("ax").from()) : copies);
        for (PortLoad load : fabric.planner.loads()) {
            assertThat(copies.stream().filter(load.port()::equals).count() * RATE)
                    .isEqualTo(load.booked())
                    .isLessThanOrEqualTo(load.capacity() == null ? Long.MAX_VALUE : load.capacity());
        }
    }
}
