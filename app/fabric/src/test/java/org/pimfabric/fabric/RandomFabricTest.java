package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pimfabric.fabric.PacketWalk.Exit;
import org.pimfabric.fabric.PacketWalk.Trace;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.tree.Shortfall;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.router.forwarding.SourceGroup;

/** Random fabrics and changes, with a packet traced after every single flow-mod. */
class RandomFabricTest {
    private static final SourceGroup STREAM = ModelFabric.stream("192.0.2.9", "232.1.1.1");
    private static final String SWITCHES = "abcdefg";
    private static final List<String> EDGES = List.of("a1", "a1.5", "b1", "c1.5", "d1", "e1", "e2.9", "f1", "g1");

    private Random random;
    private ModelFabric fabric;
    private final Set<String> pairs = new TreeSet<>();
    private String iif = "a1";
    private final Set<String> oifs = new TreeSet<>();

    static IntStream seeds() {
        return IntStream.range(0, 26);
    }

    static IntStream seedsWithFailover() {
        return seeds().filter(seed -> seed % 2 == 1);
    }

    private void build(int seed) {
        random = new Random(seed);
        fabric = new ModelFabric(random, SWITCHES.split("")).edges(EDGES.toArray(String[]::new));
        if (seed % 2 == 1) {
            fabric.failoverIn(SWITCHES);
        }
        if (seed % 4 == 2) {
            fabric.oneTableIn("cf");
        }
        while (pairs.size() < 9) {
            toggleLink();
        }
        fabric.converge();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void receiversThatStayGetEveryPacketOnceWhileOthersComeAndGo(int seed) {
        build(seed);
        for (int change = 0; change < 20; change++) {
            Set<String> staying = new TreeSet<>(fabric.send(iif, STREAM).receivers());
            // Several changes overtake each other.
            for (int i = random.nextInt(3); i >= 0; i--) {
                toggleReceiver();
                staying.retainAll(oifs);
                stepAFewTimes(() -> assertReaches(staying));
            }
            fabric.converge(() -> assertReaches(staying));
            assertConverged();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void nothingIsDoubledOrLoopsWhateverChanges(int seed) {
        build(seed);
        for (int change = 0; change < 40; change++) {
            switch (random.nextInt(4)) {
                case 0 -> toggleLink();
                case 1 -> moveSource();
                default -> toggleReceiver();
            }
            stepAFewTimes(this::assertNothingDoubled);
            if (random.nextInt(3) == 0) {
                fabric.converge(this::assertNothingDoubled);
                assertConverged();
            }
        }
        fabric.forward(STREAM, null);
        assertThat(fabric.streamFlows()).isEmpty();
        assertThat(fabric.trunkFlows()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("seedsWithFailover")
    void treesMoveWithoutLosingOrDoublingAPacket(int seed) {
        build(seed);
        EDGES.stream().filter(edge -> random.nextInt(3) > 0).forEach(oifs::add);
        announce();
        for (int change = 0; change < 15; change++) {
            fabric.converge();
            Set<String> staying = new TreeSet<>(fabric.send(iif, STREAM).receivers());
            for (int i = random.nextInt(3); i >= 0; i--) {
                toggleLink();
                staying.removeAll(fabric.planner.tree(STREAM).unreachable());
                stepAFewTimes(() -> assertReaches(staying));
            }
            fabric.converge(() -> assertReaches(staying));
            assertConverged();
        }
    }

    @ParameterizedTest
    @MethodSource("seedsWithFailover")
    void anyCableMayFailAndReturnAtNoCostWhereThereIsAnotherWay(int seed) {
        build(seed);
        oifs.addAll(EDGES);
        announce();
        fabric.converge();
        for (String pair : List.copyOf(pairs)) {
            pairs.remove(pair);
            Set<String> reachable = new TreeSet<>(oifs);
            reachable.removeIf(oif -> !distancesFrom("a").containsKey(oif.substring(0, 1)));
            fabric.pull(pair);
            assertReaches(reachable);
            fabric.forget(pair);
            fabric.converge(() -> assertReaches(reachable));
            pairs.add(pair);
            fabric.connect(pair);
            fabric.converge(() -> assertReaches(reachable));
            assertConverged();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void switchesThatCannotBeReachedCostNoReceiverAPacketWhoeverComesAndGoes(int seed) {
        build(seed);
        for (int outage = 0; outage < 8; outage++) {
            toggleReceiver();
            fabric.converge();
            Set<String> staying = new TreeSet<>(fabric.send(iif, STREAM).receivers());
            for (int change = 0; change < 6; change++) {
                if (change % 3 == 0) {
                    fabric.loseContactWith(String.valueOf(SWITCHES.charAt(random.nextInt(SWITCHES.length()))));
                }
                toggleReceiver();
                staying.retainAll(oifs);
                stepAFewTimes(() -> assertReaches(staying));
            }
            fabric.converge(() -> assertReaches(staying));
            fabric.recover();
            fabric.converge(() -> assertReaches(seed % 4 == 2 ? Set.of() : staying));
            assertConverged();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whateverTheSwitchesLackEachReceiverGetsWhatItsTreeSays(int seed) {
        build(seed);
        for (String device : SWITCHES.split("")) {
            fabric.limit(
                    device,
                    Abilities.without(Stream.of(Ability.values())
                            .filter(each -> each != Ability.FLOWS && random.nextInt(6) == 0)
                            .toArray(Ability[]::new)));
        }
        for (int change = 0; change < 25; change++) {
            toggleReceiver();
            fabric.converge(this::assertNothingDoubled);
            TreeView tree = fabric.planner.tree(STREAM);
            BiPredicate<String, Shortfall.Cause> suffers = (oif, cause) -> tree.shortfalls().stream()
                    .anyMatch(each -> each.interfaceName().equals(oif) && each.cause() == cause);
            List<Exit> exits = fabric.send(iif, STREAM).exits();
            Set<String> served = new TreeSet<>(oifs);
            served.removeAll(tree.unreachable());
            tree.shortfalls().stream()
                    .filter(each -> !each.cause().delivers)
                    .forEach(each -> served.remove(each.interfaceName()));

            assertThat(exits).map(Exit::name).containsExactlyInAnyOrderElementsOf(served);
            for (Exit exit : exits) {
                assertThat(exit.decrements())
                        .isEqualTo(suffers.test(exit.name(), Shortfall.Cause.TTL_UNCHANGED) ? 0 : 1);
                assertThat(exit.fromItsMac()).isEqualTo(!suffers.test(exit.name(), Shortfall.Cause.MAC_UNCHANGED));
            }
        }
    }

    private void stepAFewTimes(Runnable check) {
        for (int steps = random.nextInt(5); steps > 0 && fabric.step(); steps--) {
            check.run();
        }
    }

    /** A lost link goes on carrying packets, which is the harder case. */
    private void toggleLink() {
        int first = random.nextInt(SWITCHES.length() - 1);
        String pair = "" + SWITCHES.charAt(first) + SWITCHES.charAt(random.nextInt(first + 1, SWITCHES.length()));
        if (pairs.add(pair)) {
            fabric.connect(pair);
        } else {
            pairs.remove(pair);
            fabric.forget(pair);
        }
    }

    private void toggleReceiver() {
        String edge = EDGES.get(random.nextInt(EDGES.size()));
        if (!oifs.remove(edge)) {
            oifs.add(edge);
        }
        announce();
    }

    private void moveSource() {
        iif = EDGES.get(random.nextInt(EDGES.size()));
        announce();
    }

    private void announce() {
        oifs.remove(iif);
        fabric.planner.forward(STREAM, ModelFabric.routed(iif, oifs.toArray(String[]::new)));
    }

    private void assertReaches(Set<String> receivers) {
        assertThat(fabric.send(iif, STREAM).receivers()).doesNotHaveDuplicates().containsAll(receivers);
    }

    /** The same packet may reach the fabric by every edge, as it does when two upstream routers forward it. */
    private void assertNothingDoubled() {
        List<String> receivers = new ArrayList<>();
        for (String edge : EDGES) {
            Trace trace = fabric.send(edge, STREAM);
            receivers.addAll(trace.receivers());
            if (trace.punts().contains(Budget.MISS)) {
                assertThat(trace.receivers()).isEmpty();
            }
        }
        assertThat(receivers).doesNotHaveDuplicates();
    }

    private void assertConverged() {
        fabric.planner.renewBackups();
        fabric.converge(this::assertNothingDoubled);
        Map<String, Integer> distances = distancesFrom(iif.substring(0, 1));
        List<Exit> expected = oifs.stream()
                .filter(oif -> distances.containsKey(oif.substring(0, 1)))
                .map(oif -> new Exit(oif, true, distances.get(oif.substring(0, 1)) + 1))
                .toList();
        Trace trace = fabric.send(iif, STREAM);
        assertThat(trace.exits()).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(trace.links()).map(link -> link.to().device()).doesNotHaveDuplicates();
        assertThat(fabric.streamFlows()).map(flow -> flow.key().device()).doesNotHaveDuplicates();
    }

    private Map<String, Integer> distancesFrom(String root) {
        Map<String, Integer> distances = new HashMap<>(Map.of(root, 0));
        for (int round = 0; round < SWITCHES.length(); round++) {
            for (String pair : pairs) {
                for (int end = 0; end < 2; end++) {
                    Integer near = distances.get(pair.substring(end, end + 1));
                    if (near != null) {
                        distances.merge(pair.substring(1 - end, 2 - end), near + 1, Math::min);
                    }
                }
            }
        }
        return distances;
    }
}
