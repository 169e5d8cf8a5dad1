package org.pimfabric.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.simulator.network.Attachment;
import org.pimfabric.simulator.network.Hardware;
import org.pimfabric.simulator.network.Host;
import org.pimfabric.simulator.network.Lan;
import org.pimfabric.simulator.network.Network;
import org.pimfabric.simulator.network.Node;

/** The network that a seed stands for: its routers, LANs and hosts, its modes, and the streams that it may carry. */
final class RandomNetwork {
    enum Kind {
        /** Any-source and SSM groups. */
        SPARSE,
        DENSE,
        /** Dense, sparse and SSM groups on the same interfaces, the dense ones by range or for want of an RP. */
        MIXED,
        /** A sparse domain with a dense one behind a border router. */
        BORDER
    }

    /** A stream that a host may send. */
    record Source(Host host, Address group, long period) {
        SourceGroup stream() {
            return SourceGroup.of(host.address(group.family()), group);
        }
    }

    final Network network;
    final Kind kind;
    final RpPlan rps;
    final List<Address> groups = new ArrayList<>();
    final List<Source> sources = new ArrayList<>();
    private final boolean stateRefresh;

    /** The routers behind the border. */
    final List<Node> denseDomain = new ArrayList<>();

    private final Random random;

    RandomNetwork(long seed) {
        List<List<Family>> families = List.of(List.of(Family.IPV4), List.of(Family.IPV6), List.of(Family.values()));
        network = new Network(seed, families.get(new SplittableRandom(~seed).nextInt(5) / 2));
        random = network.random();
        kind = Chance.oneOf(
                List.of(Kind.SPARSE, Kind.SPARSE, Kind.SPARSE, Kind.DENSE, Kind.MIXED, Kind.BORDER), random);
        stateRefresh = random.nextInt(3) > 0;
        List<Node> domain = buildDomain("r", random.nextInt(2, kind == Kind.BORDER ? 6 : 8));
        rps = new RpPlan(network, domain, Chance.oneOf(List.of(RpPlan.Kind.values()), random));
        chooseGroups();
        if (kind == Kind.BORDER) {
            addDenseDomain(Chance.oneOf(domain, random));
        }
        chooseSources();
        boolean byRange = kind != Kind.MIXED || rps.kind() == RpPlan.Kind.BSR || random.nextBoolean();
        for (Node node : domain) {
            node.configure(config -> config.stateRefresh(stateRefresh)
                    .sparseDense(!byRange)
                    .denseGroups(
                            byRange && groups.stream().anyMatch(Groups.DENSE::contains)
                                    ? Groups.DENSE.ranges(network.families())
                                    : List.of()));
            chooseSptPolicy(node);
        }
    }

    /** A tree of links, some of which grow into shared LANs, then further links that make loops, then hosts. */
    private List<Node> buildDomain(String prefix, int size) {
        List<Node> routers = new ArrayList<>();
        List<Lan> transit = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            Node node = network.router(prefix + i, hardware());
            if (!transit.isEmpty() && random.nextInt(3) == 0) {
                node.attach(Chance.oneOf(transit, random));
            } else if (!routers.isEmpty()) {
                transit.add(link(List.of(node, Chance.oneOf(routers, random))));
            }
            routers.add(node);
        }
        for (int loops = size == 1 ? 0 : random.nextInt(4); loops > 0; loops--) {
            transit.add(link(pick(routers, random.nextInt(2, 4))));
        }
        for (int hosts = size == 1 ? 2 : random.nextInt(3, 7); hosts > 0; hosts--) {
            Lan lan = !transit.isEmpty() && random.nextInt(5) == 0
                    ? Chance.oneOf(transit, random)
                    : link(pick(routers, random.nextInt(4) == 0 ? 2 : 1));
            for (int count = random.nextInt(4) == 0 ? 2 : 1; count > 0; count--) {
                network.host("h" + network.hosts().size(), lan);
            }
        }
        return routers;
    }

    private List<Node> pick(List<Node> routers, int count) {
        List<Node> picked = new ArrayList<>(routers);
        while (picked.size() > count) {
            picked.remove(random.nextInt(picked.size()));
        }
        return picked;
    }

    private Lan link(List<Node> routers) {
        Lan lan = network.lan("lan" + (network.lans().size() + 1)).costs(cost());
        routers.forEach(node -> node.attach(lan));
        return lan;
    }

    /** Few values, so that paths often tie. */
    int cost() {
        return 10 * random.nextInt(1, 4);
    }

    private Hardware hardware() {
        return new Hardware(
                random.nextInt(1, 6),
                Chance.oneOf(List.of(0, 0, 5, 40), random),
                random.nextInt(4),
                Chance.oneOf(List.of(0, 5_000, 5_000, 30_000), random),
                random.nextInt(3) > 0 ? Abilities.ALL : Abilities.without(Ability.FAST_FAILOVER));
    }

    void chooseSptPolicy(Node node) {
        long rate = random.nextInt(3) == 0 ? SptThreshold.NEVER : SptThreshold.FIRST_PACKET;
        node.configure(config -> config.sptThresholds(Groups.SPARSE.ranges(network.families()).stream()
                .map(range -> SptThreshold.of(range, rate))
                .toList()));
    }

    private void chooseGroups() {
        List<Groups> ranges = switch (kind) {
            case SPARSE -> List.of(Groups.SPARSE, random.nextBoolean() ? Groups.SPARSE : Groups.SSM);
            case DENSE -> List.of(Groups.DENSE, Groups.DENSE);
            case MIXED -> List.of(Groups.values());
            case BORDER -> List.of(Groups.SPARSE, Groups.SPARSE);
        };
        for (Groups range : ranges) {
            Family family =
                    network.families().get(groups.size() % network.families().size());
            groups.add(range.group(family, 1 + 8 * groups.size()));
        }
    }

    private void chooseSources() {
        for (Address group : groups) {
            List<Host> left = new ArrayList<>(network.hosts());
            for (int count = random.nextInt(1, 3); count > 0; count--) {
                Source source =
                        new Source(left.remove(random.nextInt(left.size())), group, random.nextLong(2_000, 4_000));
                sources.add(source);
                network.watch(source.stream());
            }
        }
    }

    private void addDenseDomain(Node borderRouter) {
        denseDomain.addAll(buildDomain("d", random.nextInt(1, 4)));
        denseDomain.forEach(node -> node.configure(
                config -> config.stateRefresh(stateRefresh).denseGroups(Groups.SPARSE.ranges(network.families()))));
        Attachment border = borderRouter.on(link(List.of(borderRouter, Chance.oneOf(denseDomain, random))));
        if (random.nextBoolean()) {
            border.configure(config -> config.border(InterfaceConfig.Border.WILDCARD));
        } else {
            border.configure(config -> config.border(InterfaceConfig.Border.EXPLICIT)
                    .staticJoins(groups.stream()
                            .map(group -> StaticJoin.of(null, group))
                            .toList()));
        }
        boolean borderBit = random.nextBoolean();
        network.nodes().forEach(node -> node.configure(config -> config.borderBit(borderBit)));
    }

    /** Returns whether a group is flooded on a LAN. */
    boolean isDense(Address group, Lan lan) {
        return Groups.DENSE.contains(group)
                || lan.routers().stream().anyMatch(each -> denseDomain.contains(each.node()));
    }

    /** A border router stops State Refresh for a sparse source that it has pruned, as it no longer sees it. */
    boolean refloods(Address group) {
        return Groups.DENSE.contains(group) ? !stateRefresh : kind == Kind.BORDER;
    }

    String describe() {
        List<String> lines = new ArrayList<>();
        lines.add(kind + " network, " + network.families() + ", " + rps + (stateRefresh ? "" : ", no State Refresh"));
        lines.add(
                network.lans().stream().map(lan -> lan + " costs " + lan.cost()).collect(Collectors.joining(", ")));
        network.nodes().forEach(node -> lines.add(node.describe()));
        network.hosts().forEach(host -> lines.add(host.describe()));
        return String.join("\n", lines);
    }
}
