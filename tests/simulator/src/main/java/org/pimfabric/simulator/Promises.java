package org.pimfabric.simulator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.simulator.network.Attachment;
import org.pimfabric.simulator.network.Census.Trip;
import org.pimfabric.simulator.network.Host;
import org.pimfabric.simulator.network.Lan;
import org.pimfabric.simulator.network.Network;
import org.pimfabric.simulator.network.Node;
import org.pimfabric.simulator.network.Violation;

/** What a network that is left in peace must do. Each method throws {@link Violation} if it does not. */
final class Promises {
    /** The share of a stream that may go to show that it lives, or to start an Assert. The streams are slow. */
    private static final double SAMPLES = 0.2;

    /**
     * The share that may flood a link between dense routers without State Refresh. An Assert runs out 30 s before the Prune
     * Limit Timer lets a router prune again, and a Prune then waits for overrides at each hop.
     */
    private static final double FLOODS = 0.4;

    private final RandomNetwork plan;
    private final Network network;

    Promises(RandomNetwork plan) {
        this.plan = plan;
        this.network = plan.network;
    }

    void everyMemberGets(Trip trip) {
        for (Host host : network.hosts()) {
            if (host.wants(trip.stream) && !host.equals(trip.sentBy.get(0)) && !trip.receivedBy.contains(host)) {
                throw new Violation(host + " on " + host.lan() + " did not get " + trip);
            }
        }
    }

    /** This is also what shows that nothing loops, and that no member gets a packet twice. */
    void noLanCarriesTwice(List<Trip> trips) {
        forbid(
                trips,
                trip -> Set.copyOf(trip.lans()).size() < trip.sentBy.size(),
                group -> SAMPLES,
                "a LAN carried a second copy of ");
    }

    /** A LAN carries a packet only for a member, or for a router that passes it on. */
    void nobodyElseGets(List<Trip> trips) {
        nobodyGets(trips, Host::wants);
    }

    /** The same, but a member may get a source that it excludes, as it does for minutes after an older host. */
    void onlyMembersGet(List<Trip> trips) {
        nobodyGets(trips, (host, stream) -> host.groups().contains(stream.group()));
    }

    private void nobodyGets(List<Trip> trips, BiPredicate<Host, SourceGroup> wants) {
        for (Lan lan : network.lans()) {
            boolean betweenRouters =
                    lan.routers().stream().filter(Attachment::isUp).count() > 1;
            Predicate<Trip> wasted = trip -> trip.lans().indexOf(lan) > 0 && !isWanted(trip, lan, wants);
            if (!betweenRouters) {
                trips.stream().filter(wasted).findFirst().ifPresent(trip -> {
                    throw new Violation("no host on " + lan + " wanted " + trip);
                });
            }
            forbid(
                    trips,
                    wasted,
                    group -> plan.isDense(group, lan) ? FLOODS : SAMPLES,
                    "nobody on " + lan + " wanted ");
        }
    }

    private static boolean isWanted(Trip trip, Lan lan, BiPredicate<Host, SourceGroup> wants) {
        return lan.hosts().stream().anyMatch(host -> wants.test(host, trip.stream))
                || trip.takenAt.stream().anyMatch(taker -> taker.lan().equals(lan))
                || lan.routers().stream()
                        .anyMatch(each -> !each.config().staticJoins().isEmpty());
    }

    /**
     * No packet may go astray, unless it is flooded without State Refresh. Its Prunes and Asserts then run out every
     * few minutes, and it takes stray packets to bring them back.
     */
    private void forbid(List<Trip> trips, Predicate<Trip> astray, ToDoubleFunction<Address> share, String complaint) {
        for (RandomNetwork.Source source : plan.sources) {
            List<Trip> own = tripsOf(source, trips);
            List<Trip> strays = own.stream().filter(astray).toList();
            if (strays.size()
                    > (plan.refloods(source.group()) ? own.size() * share.applyAsDouble(source.group()) : 0)) {
                throw new Violation(complaint + strays.get(strays.size() - 1));
            }
        }
    }

    private static List<Trip> tripsOf(RandomNetwork.Source source, List<Trip> trips) {
        return trips.stream()
                .filter(trip -> trip.stream.equals(source.stream()))
                .toList();
    }

    /** The switches carry established streams: Registers have stopped, and the controllers see only samples. */
    void controllersAreIdle(long since, List<Trip> trips) {
        if (plan.rps.registersForEver()) {
            return;
        }
        for (Network.Message sent : network.messagesSince(since)) {
            // A flood brings the RP back to the source tree, and a probe in that moment draws no Register-Stop.
            if (sent.message() instanceof Register register && !register.isNull() && !plan.refloods(register.group())) {
                throw new Violation(sent.from() + " still registers " + register.packet());
            }
        }
        for (RandomNetwork.Source source : plan.sources) {
            List<Trip> own = tripsOf(source, trips);
            Map<Attachment, Integer> punts = new HashMap<>();
            for (Trip trip : own) {
                for (Attachment at : trip.puntedAt) {
                    if (punts.merge(at, 1, Integer::sum) > own.size() * SAMPLES) {
                        throw new Violation(at + " keeps sending " + trip.stream + " to its controller");
                    }
                }
            }
        }
    }

    /** The rules are compared with the RFC only while a fabric is settled, so none may stay unsettled. */
    void everyFabricHasSettledSince(long time) {
        for (Node node : network.nodes()) {
            if (node.isRunning() && node.settledAt() < time) {
                throw new Violation("the switches of " + node + " never come to hold what it has asked for");
            }
        }
    }

    /** Only what is configured remains: static joins and a border's Join(*,*,RP), with the state that they make. */
    void stateHasDrained(long silentSince) {
        boolean borderPulls = plan.kind == RandomNetwork.Kind.BORDER;
        for (Node node : network.nodes()) {
            if (node.isRunning()) {
                holdsNothing(node, borderPulls);
            }
        }
        for (Network.Message sent : network.messagesSince(silentSince)) {
            PimType type = sent.message().type();
            boolean routine = type == PimType.HELLO
                    || type == PimType.BOOTSTRAP
                    || type == PimType.CANDIDATE_RP_ADVERTISEMENT
                    || (borderPulls && (sent.message() instanceof JoinPrune || type == PimType.ASSERT));
            if (!routine) {
                throw new Violation(sent.from() + " still sends " + sent.message());
            }
        }
    }

    private static void holdsNothing(Node node, boolean borderPulls) {
        for (RouteView route : node.view().routes(null, null, Integer.MAX_VALUE)) {
            if (route.source() != null || !borderPulls) {
                throw new Violation(node + " still holds a route for (" + route.source() + ", " + route.group() + ")");
            }
        }
        for (MembershipView member : node.view().memberships(null, Integer.MAX_VALUE)) {
            if (member.origin() != MembershipView.Origin.STATIC) {
                throw new Violation(node + " still holds " + member);
            }
        }
        if (node.streamRules() > 0) {
            throw new Violation(node + " still has " + node.streamRules() + " rules and groups for streams");
        }
    }
}
