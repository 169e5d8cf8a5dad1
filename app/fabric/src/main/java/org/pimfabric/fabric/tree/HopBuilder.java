package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Rewrite;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Copying;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Paths;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.tree.Shortfall.Cause;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.forwarding.ForwardingEntry;

/**
 * Makes a stream's own rules, within what each switch can rewrite. A rewrite that a switch cannot make for its interfaces
 * is made on the link toward it, by the nearest switch that can, if it suits every receiver behind that link.
 */
final class HopBuilder {
    /** The rules from one switch onward, and what they fail to do. */
    static final class Subtree {
        final Map<String, Hop.Builder> hops = new HashMap<>();
        final List<Shortfall> shortfalls = new ArrayList<>();
        private final Set<Edge> exits = new HashSet<>();

        private void add(Subtree beyond) {
            hops.putAll(beyond.hops);
            shortfalls.addAll(beyond.shortfalls);
            exits.addAll(beyond.exits);
        }

        private boolean suffers(Cause cause) {
            return shortfalls.stream().anyMatch(each -> each.cause() == cause);
        }

        Hop.Builder hopAt(String device) {
            return Objects.requireNonNull(hops.get(device));
        }
    }

    /** A packet as it comes into a switch. */
    private static final class Arriving {
        final int vlan;
        final boolean decremented;
        final @Nullable Mac routedFrom;

        Arriving(int vlan, boolean decremented, @Nullable Mac routedFrom) {
            this.vlan = vlan;
            this.decremented = decremented;
            this.routedFrom = routedFrom;
        }

        Arriving after(Bucket bucket) {
            return new Arriving(
                    bucket.vlanAfter(vlan),
                    decremented || bucket.decrementsTtl(),
                    bucket.routedFrom() == null ? routedFrom : bucket.routedFrom());
        }
    }

    private final Paths paths;
    private final ForwardingEntry entry;
    private final Edge ingress;
    private final Map<String, List<Edge>> exitsBySwitch;

    /** Where only one of two interfaces can be served, the one that has the stream already keeps it. */
    private final Comparator<Edge> servedFirst;

    HopBuilder(
            Paths paths,
            ForwardingEntry entry,
            Edge ingress,
            Map<String, List<Edge>> exitsBySwitch,
            Set<String> served) {
        this.paths = paths;
        this.entry = entry;
        this.ingress = ingress;
        this.exitsBySwitch = exitsBySwitch;
        servedFirst = Comparator.comparing((Edge exit) -> !served.contains(exit.name()))
                .thenComparing(Edge::name);
    }

    /** The rules at the two ends of a trunk, which changes nothing in a packet but its destination MAC. */
    Subtree labelled() {
        String root = ingress.port().device();
        Subtree all = lay(root, ingress.port().number(), asSent(), device -> List.of());
        exitsBySwitch.keySet().stream()
                .filter(device -> !device.equals(root))
                .forEach(leaf -> all.add(lay(leaf, null, asSent(), device -> List.of())));
        return all;
    }

    Subtree unlabelled(LinkChoice choice) {
        return lay(ingress.port().device(), ingress.port().number(), asSent(), choice::leaving);
    }

    private Arriving asSent() {
        return new Arriving(ingress.vlan(), false, null);
    }

    /** Buckets come in a fixed order, so that equal sets of them make equal groups. */
    private Subtree lay(String device, @Nullable Long inPort, Arriving packet, Function<String, List<Link>> leaving) {
        Abilities abilities = paths.abilitiesOf(device);
        List<Link> links = leaving.apply(device);
        List<Subtree> beyond = new ArrayList<>();
        List<Bucket> wanted = new ArrayList<>();
        for (Link link : links) {
            Subtree next = lay(link.to().device(), link.to().number(), packet, leaving);
            beyond.add(next);
            wanted.add(onBehalfOf(next, link, packet, leaving));
        }
        Subtree here = new Subtree();
        List<Edge> exits = servableExits(device, inPort, packet, here);
        exits.forEach(exit -> wanted.add(bucketFor(exit, packet)));
        List<Bucket> buckets = fit(wanted, abilities, packet);
        for (int i = 0; i < links.size(); i++) {
            Port next = links.get(i).to();
            Bucket bucket = buckets.get(i);
            here.add(
                    bucket.equals(Bucket.unchanged(bucket.port()))
                            ? beyond.get(i)
                            : lay(next.device(), next.number(), packet.after(bucket), leaving));
        }
        for (int i = links.size(); i < buckets.size(); i++) {
            noteLosses(exits.get(i - links.size()), wanted.get(i), buckets.get(i), here);
        }
        if (inPort != null) {
            buckets.replaceAll(bucket -> bucket.forPacketsFrom(inPort));
        }
        here.hops.put(
                device,
                Hop.builder(device, inPort, packet.vlan)
                        .exits(exits.stream().map(Edge::name).collect(Collectors.toUnmodifiableList()))
                        .buckets(List.copyOf(buckets)));
        return here;
    }

    private List<Edge> servableExits(String device, @Nullable Long inPort, Arriving packet, Subtree here) {
        Abilities abilities = paths.abilitiesOf(device);
        List<Edge> exits = new ArrayList<>(exitsBySwitch.getOrDefault(device, List.of()));
        here.exits.addAll(exits);
        exits.sort(servedFirst);
        Set<Integer> vlansTaken = new HashSet<>();
        List<Edge> servable = new ArrayList<>();
        for (Edge exit : exits) {
            boolean retagged = exit.vlan() != packet.vlan;
            if (inPort != null && inPort == exit.port().number() && !abilities.turnsBack()) {
                here.shortfalls.add(Shortfall.of(exit.name(), device, Cause.NO_WAY_BACK));
            } else if (retagged && !abilities.rewritesEachCopy(Rewrite.VLAN)) {
                here.shortfalls.add(Shortfall.of(exit.name(), device, Cause.TAG_UNCHANGED));
            } else if (abilities.isOfdpa()
                    && retagged
                    && exit.vlan() != Edge.UNTAGGED
                    && !vlansTaken.add(exit.vlan())) {
                here.shortfalls.add(Shortfall.of(exit.name(), device, Cause.VLAN_TAKEN));
            } else {
                servable.add(exit);
            }
        }
        servable.sort(Comparator.comparing(Edge::name));
        return servable;
    }

    private Bucket bucketFor(Edge exit, Arriving packet) {
        // Among several copies, OF-DPA can change a tag only by routing.
        boolean routed = !entry.bridged().contains(exit.name())
                || (isOnOfdpa(exit) && exit.vlan() != packet.vlan && exit.vlan() != Edge.UNTAGGED);
        Mac mac = routed && !exit.mac().equals(packet.routedFrom) ? exit.mac() : null;
        return Bucket.of(exit.port().number(), mac, packet.vlan, exit.vlan())
                .decrementingTtl(routed && !packet.decremented);
    }

    /** Returns the copy for a link, with the rewrites that the switches behind it cannot make. */
    private Bucket onBehalfOf(Subtree unhelped, Link link, Arriving packet, Function<String, List<Link>> leaving) {
        Abilities abilities = paths.abilitiesOf(link.from().device());
        long port = link.from().number();
        if (unhelped.shortfalls.isEmpty()
                || abilities.isOfdpa()
                || unhelped.exits.stream().anyMatch(this::isOnOfdpa)) {
            return Bucket.unchanged(port);
        }
        int vlan = unhelped.suffers(Cause.TAG_UNCHANGED) && abilities.rewritesEachCopy(Rewrite.VLAN)
                ? firstThatCannot(Rewrite.VLAN, unhelped).map(Edge::vlan).orElse(packet.vlan)
                : packet.vlan;
        // What else an interface goes without shows only once it is served.
        Subtree beyond = vlan == packet.vlan
                ? unhelped
                : lay(
                        link.to().device(),
                        link.to().number(),
                        packet.after(Bucket.of(port, null, packet.vlan, vlan)),
                        leaving);
        boolean allRouted =
                beyond.exits.stream().noneMatch(exit -> entry.bridged().contains(exit.name()));
        Mac mac = allRouted && beyond.suffers(Cause.MAC_UNCHANGED)
                ? firstThatCannot(Rewrite.MAC, beyond).map(Edge::mac).orElse(null)
                : null;
        return Bucket.of(port, mac, packet.vlan, vlan)
                .decrementingTtl(allRouted && beyond.suffers(Cause.TTL_UNCHANGED));
    }

    private Optional<Edge> firstThatCannot(Rewrite rewrite, Subtree beyond) {
        return beyond.exits.stream()
                .filter(exit -> !paths.abilitiesOf(exit.port().device()).rewritesEachCopy(rewrite))
                .min(servedFirst);
    }

    private boolean isOnOfdpa(Edge exit) {
        return paths.abilitiesOf(exit.port().device()).isOfdpa();
    }

    /** OF-DPA cannot route into the VLAN that a packet came in (specification 2.01, 4.3.8). */
    private static List<Bucket> fit(List<Bucket> wanted, Abilities abilities, Arriving packet) {
        List<Bucket> buckets = Copying.fit(wanted, abilities);
        if (abilities.isOfdpa() && packet.vlan != Edge.UNTAGGED) {
            buckets.replaceAll(bucket -> bucket.makes(Rewrite.VLAN) ? bucket : Bucket.unchanged(bucket.port()));
        }
        return buckets;
    }

    private static void noteLosses(Edge exit, Bucket wanted, Bucket made, Subtree here) {
        if (!made.isAlikeIn(Rewrite.TTL, wanted)) {
            here.shortfalls.add(Shortfall.of(exit.name(), exit.port().device(), Cause.TTL_UNCHANGED));
        }
        if (!made.isAlikeIn(Rewrite.MAC, wanted)) {
            here.shortfalls.add(Shortfall.of(exit.name(), exit.port().device(), Cause.MAC_UNCHANGED));
        }
    }
}
