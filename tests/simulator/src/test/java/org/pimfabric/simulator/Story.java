package org.pimfabric.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.simulator.network.Census.Trip;
import org.pimfabric.simulator.network.Hardware;
import org.pimfabric.simulator.network.Host;
import org.pimfabric.simulator.network.Lan;
import org.pimfabric.simulator.network.Network;
import org.pimfabric.simulator.network.Node;
import org.pimfabric.simulator.oracle.RuleCheck;

/** Runs each test of a subclass over both families, on a network that it lays out, with the rules checked. */
@ParameterizedClass(name = "{0}")
@EnumSource(Family.class)
abstract class Story {
    static final long SECOND = 1_000;
    static final long MINUTE = 60 * SECOND;

    @Parameter
    Family family;

    Network network;

    @BeforeEach
    final void makeNetwork() {
        network = new Network(1, List.of(family));
        network.setObserver(new RuleCheck(network));
    }

    final Node router(String name, Lan... lans) {
        return network.router(name, Hardware.PROMPT, lans);
    }

    /** Starts the routers and lets them meet. */
    final void start() {
        network.start();
        network.advance(5 * SECOND);
    }

    /** Lets time pass, and returns the packets that were sent in all but its last second. */
    final List<Trip> watch(long millis) {
        long start = network.now();
        network.advance(millis);
        List<Trip> trips = network.census().sentBetween(start, network.now() - SECOND);
        assertThat(trips).isNotEmpty();
        return trips;
    }

    /** Checks that each of some packets reached just these hosts, once. */
    static void assertDelivered(List<Trip> trips, Host... hosts) {
        assertThat(trips)
                .isNotEmpty()
                .allSatisfy(trip -> assertThat(trip.receivedBy).containsExactlyInAnyOrder(hosts));
    }

    /** Returns what routers have said about trees since some time, such as "rtr-b/ab Join(S,G)". */
    final List<String> saidSince(long time) {
        List<String> lines = new ArrayList<>();
        for (Network.Message sent : network.messagesSince(time)) {
            wordsOf(sent.message()).forEach(words -> lines.add(sent.from() + " " + words));
        }
        return lines;
    }

    private static List<String> wordsOf(PimMessage message) {
        if (!(message instanceof JoinPrune joinPrune) || message.type() != PimType.JOIN_PRUNE) {
            return message.type() == PimType.HELLO
                    ? List.of()
                    : List.of(message.type().label());
        }
        List<String> words = new ArrayList<>();
        for (JoinPrune.GroupSet set : joinPrune.groups()) {
            set.joins().forEach(source -> words.add("Join" + treeOf(source)));
            set.prunes().forEach(source -> words.add("Prune" + treeOf(source)));
        }
        return words;
    }

    private static String treeOf(EncodedSource source) {
        if (source.wildcard()) {
            return "(*,G)";
        }
        return source.rpt() ? "(S,G,rpt)" : "(S,G)";
    }
}
