package org.pimfabric.southbound.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Supervision;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.packet.Mac;

/** The switches a, b and c in a row. Port 1 is an edge, and the others are numbered after the far switch's letter. */
class FabricWatchTest implements FabricWatch.Prober {
    private static final long HOLD = 600_000;
    private static final Link AB = link("ab");
    private static final Link BC = link("bc");

    private final Set<String> connected = new TreeSet<>(Set.of("a", "b", "c"));
    private final Set<String> hung = new TreeSet<>();
    private final Set<Link> listed = new TreeSet<>(Set.of(AB, AB.reversed(), BC, BC.reversed()));
    private final Set<Link> dark = new TreeSet<>();
    private final Set<Port> down = new TreeSet<>();
    private final Deque<Runnable> onTheWay = new ArrayDeque<>();
    private final Deque<Runnable> overLinks = new ArrayDeque<>();
    private boolean linksAreSlower;
    private final List<Network> beliefs = new ArrayList<>();
    private FabricWatch watch;
    private long connection;

    private static Link link(String pair) {
        return Link.of(Port.of(pair.substring(0, 1), pair.charAt(1)), Port.of(pair.substring(1), pair.charAt(0)));
    }

    @BeforeEach
    void start() {
        startFrom(Network.EMPTY, true);
        read();
        run(5_000);
        beliefs.subList(0, beliefs.size() - 1).clear();
    }

    private void startFrom(Network earlier, boolean probesLinks) {
        watch = new FabricWatch(earlier, 7, this, beliefs::add);
        Edge edge = Edge.of("edge", Port.of("a", 1), 0, Mac.parse("02:00:00:00:00:01"), List.of());
        watch.configure(Supervision.of(HOLD, probesLinks, 150), new Edges(List.of(edge)));
    }

    /** As ONOS does, it lists no link of a switch that is not connected. */
    private void read() {
        NetworkReading reading = new NetworkReading();
        for (String device : connected) {
            NetworkReading.Connected facts = new NetworkReading.Connected();
            facts.connection = connection;
            List.of(1, (int) 'a', (int) 'b', (int) 'c').forEach(number -> facts.portsUp.add(Port.of(device, number)));
            facts.portsUp.removeAll(down);
            reading.switches.put(device, facts);
        }
        listed.stream()
                .filter(link -> connected.contains(link.from().device())
                        && connected.contains(link.to().device()))
                .forEach(reading.links::add);
        watch.read(reading);
        deliver();
    }

    private void run(long millis) {
        for (long left = millis; left > 0; left -= watch.interval()) {
            watch.tick();
            deliver();
        }
    }

    private void deliver() {
        while (!onTheWay.isEmpty()) {
            onTheWay.remove().run();
        }
    }

    private boolean answers(String device) {
        return connected.contains(device) && !hung.contains(device);
    }

    @Override
    public void probe(Port from, boolean echo, long token, long round) {
        Link link = link(from.device() + (char) from.number());
        Port end = echo ? from : link.to();
        if (answers(from.device())
                && answers(end.device())
                && !dark.contains(link)
                && !(echo && dark.contains(link.reversed()))
                && !down.contains(link.from())
                && !down.contains(link.to())) {
            (linksAreSlower ? overLinks : onTheWay).add(() -> watch.probeHeard(end, token, round));
        }
    }

    @Override
    public void probe(String device, long token, long round) {
        if (answers(device)) {
            onTheWay.add(() -> watch.probeHeard(Port.of(device, -3), token, round));
        }
    }

    private Network network() {
        return beliefs.get(beliefs.size() - 1);
    }

    private Topology topology() {
        return network().topology();
    }

    private void assertNothingWasEverInDoubt() {
        assertThat(beliefs).allSatisfy(belief -> {
            assertThat(belief.topology().soundLinks()).hasSize(4);
            assertThat(belief.portsUp()).hasSize(12);
        });
    }

    private void setAllPortsDown(String device) {
        List.of(1, (int) 'a', (int) 'b', (int) 'c').forEach(number -> down.add(Port.of(device, number)));
    }

    @Test
    void aDisconnectedSwitchKeepsItsLinksAndPortsThoughOnosFirstSetsThemDown() {
        hung.add("b");
        down.add(Port.of("b", 1));
        read();
        setAllPortsDown("b");
        read();
        run(1_000);
        connected.remove("b");
        read();
        down.clear();
        run(HOLD - 5_000);
        assertThat(topology().unreachable()).containsExactly("b");

        hung.clear();
        connected.add("b");
        connection++;
        read();
        assertThat(topology().unreachable()).isEmpty();
        assertThat(network().connections()).containsEntry("b", 1L);
        assertThat(beliefs)
                .allMatch(belief -> belief.portsUp().size() == 12
                        && belief.topology().links().size() == 4);
    }

    @Test
    void portsThatStillReadAsDownUnderANewMasterAreNotBelieved() {
        connection++;
        setAllPortsDown("b");
        read();
        down.clear();
        run(2_000);
        read();
        run(10_000);
        assertNothingWasEverInDoubt();
    }

    @Test
    void aPortThatAnAnsweringSwitchReportsDownIsBelievedAtOnce() {
        down.add(AB.from());
        read();
        assertThat(topology().links()).containsExactly(BC, BC.reversed());
        down.clear();
        read();
        assertThat(topology().soundLinks()).hasSize(4);
    }

    @Test
    void aSwitchIsGivenUpAtTheEndOfTheHoldTime() {
        connected.remove("c");
        read();
        run(HOLD - 1_000);
        assertNothingWasEverInDoubt();
        run(2_000);
        assertThat(topology().switches()).containsExactly("a", "b");
    }

    @Test
    void anUnreachableSwitchThatLeadsToNoInterfaceIsNotHeld() {
        connected.add("d");
        read();
        run(300);
        assertThat(topology().switches()).contains("d");

        connected.removeAll(Set.of("b", "c", "d"));
        read();
        run(FabricWatch.DEATH_MILLIS + 300);
        assertThat(topology().switches()).containsOnly("a", "b", "c");
    }

    @Test
    void aConnectionThatHangsMakesItsSwitchUnreachableAndNoLinkSuspect() {
        hung.add("b");
        run(2 * HOLD);
        assertThat(topology().unreachable()).containsExactly("b");
        hung.clear();
        run(300);
        assertThat(topology().unreachable()).isEmpty();
        assertNothingWasEverInDoubt();
    }

    @Test
    void aControllerThatHearsEverythingLateSuspectsNothing() {
        for (int rounds = 1; rounds < 30; rounds++) {
            IntStream.range(0, rounds).forEach(round -> watch.tick());
            deliver();
        }
        assertNothingWasEverInDoubt();
    }

    @Test
    void switchesThatAnswerManyRoundsBeforeTheyReadTheirLinksAreNotSuspected() {
        linksAreSlower = true;
        IntStream.range(0, 8).forEach(round -> watch.tick());
        onTheWay.addAll(overLinks);
        deliver();
        linksAreSlower = false;
        run(1_000);
        assertNothingWasEverInDoubt();
    }

    @Test
    void linksThatOnosDropsAfterAPauseStay() {
        listed.clear();
        read();
        run(60_000);
        assertNothingWasEverInDoubt();
    }

    @Test
    void aDirectionThatGoesDarkIsSuspectedWithinFourRoundsAndTrustedOnlyAfterAWhile() {
        dark.add(AB);
        run(4 * 150);
        assertThat(topology().suspected()).containsExactly(AB);
        listed.remove(AB);
        read();
        run(2 * HOLD);
        assertThat(topology().links()).contains(AB);

        dark.clear();
        run(1_000);
        assertThat(topology().suspected()).containsExactly(AB);
        run(3_000);
        assertThat(topology().suspected()).isEmpty();
    }

    @Test
    void anUnreachableSwitchThatStopsForwardingIsAvoidedAndThenTakenForDead() {
        connected.remove("b");
        read();
        run(10_000);
        dark.addAll(List.of(AB, BC.reversed()));
        run(4 * 150);
        assertThat(topology().suspected()).hasSize(4);
        run(FabricWatch.DEATH_MILLIS + 150);
        assertThat(topology().switches()).containsExactly("a", "c");
    }

    @Test
    void aLinkToAnUnreachableSwitchFollowsItsNeighborsPort() {
        connected.remove("b");
        read();
        down.add(AB.from());
        read();
        run(60_000);
        assertThat(topology().links()).containsExactly(BC, BC.reversed());
        down.clear();
        read();
        run(300);
        assertThat(topology().soundLinks()).hasSize(4);
    }

    @Test
    void aForgedProbeVouchesForNothing() {
        dark.add(AB);
        for (int round = 0; round < 100; round++) {
            watch.probeHeard(AB.to(), 12_345, round);
            run(150);
        }
        assertThat(topology().suspected()).containsExactly(AB);
    }

    @Test
    void withoutProbesALinkThatOnosLosesIsSuspected() {
        startFrom(Network.EMPTY, false);
        read();
        listed.remove(AB);
        read();
        run(WatchedLink.UNLISTED_MILLIS - 500);
        assertThat(topology().suspected()).isEmpty();
        run(1_000);
        assertThat(topology().suspected()).containsExactly(AB);
        assertThat(onTheWay).isEmpty();
    }

    @Test
    void aSuccessorStartsFromWhatWasBelieved() {
        dark.add(AB);
        run(1_000);
        Topology before = topology();
        startFrom(network(), true);
        connected.clear();
        read();
        assertThat(topology()).isEqualTo(before.withUnreachable(Set.of("a", "b", "c")));
    }

    @Test
    void aSwitchThatTheOperatorRemovesGoesAtOnce() {
        connected.remove("c");
        read();
        watch.remove("c");
        assertThat(topology().switches()).containsExactly("a", "b");
    }
}
