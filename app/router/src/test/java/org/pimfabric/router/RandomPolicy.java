package org.pimfabric.router;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.StreamRange;
import org.pimfabric.router.rig.Addresses;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Rig;

/** One interface's policy, drawn at random, and what it forbids, worked out here without the router's code. */
record RandomPolicy(
        boolean passive,
        boolean bsrBorder,
        List<Prefix> neighbors,
        List<Prefix> boundaries,
        List<Prefix> groups,
        List<Prefix> sources,
        List<StreamRange> sourceBoundaries,
        List<StreamRange> joins,
        List<StreamRange> reports,
        List<Prefix> rpSpeakers) {

    /** {@code router} is the one neighbour that a filter on neighbours allows. */
    static RandomPolicy draw(Random random, Addresses addresses, Address router) {
        Function<String, List<Prefix>> someOf = prefixes -> Stream.of(prefixes.split(" ", -1))
                .filter(each -> random.nextBoolean())
                .map(addresses::prefix)
                .toList();
        String allGroups = "232.0.0.0/8 234.0.0.0/8 235.0.0.0/8 237.0.0.0/8 238.0.0.0/8 239.0.0.0/8";
        String allSources = "10.0.3.0/24 10.0.4.0/24 10.7.0.0/16 10.8.0.0/16";
        Function<String, List<Prefix>> sometimes =
                prefixes -> random.nextInt(4) == 0 ? someOf.apply(prefixes) : List.of();
        Supplier<List<StreamRange>> streams = () -> random.nextInt(4) == 0
                ? List.of(StreamRange.of(someOf.apply(allSources), someOf.apply(allGroups)))
                : List.of();
        return new RandomPolicy(
                random.nextInt(6) == 0,
                random.nextInt(6) == 0,
                random.nextInt(4) == 0 ? List.of(Prefix.host(router)) : List.of(),
                sometimes.apply(allGroups),
                sometimes.apply(allGroups),
                sometimes.apply(allSources),
                streams.get(),
                streams.get(),
                streams.get(),
                sometimes.apply(allSources));
    }

    void applyTo(Rig rig, Lan lan) {
        lan.configure(config -> config.passive(passive)
                .bsrBorder(bsrBorder)
                .allowedNeighbors(neighbors)
                .boundaries(boundaries)
                .allowedGroups(groups)
                .allowedSources(sources)
                .sourceBoundaries(sourceBoundaries)
                .allowedJoins(joins)
                .allowedReports(reports));
        RpConfig rp = rig.config().rp().toBuilder()
                .allowedBsrs(rpSpeakers)
                .allowedCandidateRps(rpSpeakers)
                .allowedAutoRpAgents(rpSpeakers)
                .build();
        rig.configure(config -> config.rp(rp));
    }

    boolean letsCross(@Nullable Address source, Address group) {
        return boundaries.stream().noneMatch(range -> range.contains(group))
                && allows(groups, group)
                && (source == null || sourceBoundaries.isEmpty() || !allows(sourceBoundaries, source, group));
    }

    boolean letsIn(Address source, Address group) {
        boolean autoRp = group.equals(AutoRpMessage.DISCOVERY_GROUP);
        return letsCross(source, group) && allows(sources, source) && (!autoRp || believes(source));
    }

    boolean allowsNeighbor(Address router) {
        return !passive && allows(neighbors, router);
    }

    boolean allowsJoin(@Nullable Address source, Address group) {
        return !passive && allows(joins, source, group);
    }

    boolean allowsReport(@Nullable Address source, Address group) {
        return letsCross(source, group) && allows(reports, source, group);
    }

    /** Returns whether a BSR or a mapping agent may teach RPs. */
    boolean believes(Address speaker) {
        return !passive && !bsrBorder && allows(rpSpeakers, speaker);
    }

    private static boolean allows(List<StreamRange> filter, @Nullable Address source, Address group) {
        return filter.isEmpty()
                || filter.stream()
                        .anyMatch(range -> allows(range.groups(), group)
                                && (source == null ? range.sources().isEmpty() : allows(range.sources(), source)));
    }

    private static boolean allows(List<Prefix> filter, Address address) {
        return filter.isEmpty() || filter.stream().anyMatch(range -> range.contains(address));
    }
}
