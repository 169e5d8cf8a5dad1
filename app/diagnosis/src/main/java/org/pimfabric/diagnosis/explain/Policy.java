package org.pimfabric.diagnosis.explain;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pimfabric.diagnosis.explain.Explanation.Check;
import org.pimfabric.diagnosis.explain.Explanation.Verdict;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.StreamRange;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.LimitView;

/** What the operator has ruled out: boundaries, filters and limits. These add a step only when they stop the walk. */
final class Policy {
    /** Until a refused host has been queried again, or a refused router has repeated its Join. */
    private static final long RECENT_MILLIS = 135_000;

    private Policy() {}

    static boolean checkBoundary(Group group, @Nullable Address source, String name, Findings findings) {
        Optional<InterfaceConfig> settings = group.settingsOf(name);
        if (source != null
                && settings.filter(each -> StreamRange.anyHolds(each.sourceBoundaries(), source, group.address))
                        .isPresent()) {
            return findings.stop(
                    Check.BOUNDARY,
                    Verdict.BOUNDARY,
                    name + " is a boundary for " + group.stream(source) + ".",
                    "Take that stream out of the interface's \"sourceBoundaries\".");
        }
        Optional<Prefix> range = settings.stream()
                .flatMap(each -> each.boundaries().stream())
                .filter(each -> each.contains(group.address))
                .findFirst();
        if (range.isPresent()) {
            return findings.stop(
                    Check.BOUNDARY,
                    Verdict.BOUNDARY,
                    name + " is a boundary for " + range.get() + ", so " + group.address + " cannot cross it.",
                    "Remove that range from the interface's \"boundaries\", or use a group outside it.");
        }
        return allows(settings.map(InterfaceConfig::allowedGroups), group.address)
                || findings.stop(
                        Check.BOUNDARY,
                        Verdict.BOUNDARY,
                        group.address + " is not among the groups that may cross " + name + ".",
                        "Add it to the interface's \"allowedGroups\".");
    }

    static boolean checkSource(Group group, Address source, String in, Findings findings) {
        return allows(group.settingsOf(in).map(InterfaceConfig::allowedSources), source)
                || findings.stop(
                        Check.BOUNDARY,
                        Verdict.SOURCE_FILTERED,
                        source + " is not among the sources whose data may come in on " + in + ".",
                        "Add it to the interface's \"allowedSources\".");
    }

    /** Asks, where nobody has asked for a stream, whether a filter would have ignored a request for it. */
    static boolean checkRequestFilters(Group group, @Nullable Address source, InterfaceView view, Findings findings) {
        InterfaceConfig settings = view.config();
        boolean hostsAsked = !group.membershipsOn(settings.name()).isEmpty();
        List<StreamRange> filter = hostsAsked ? settings.allowedReports() : settings.allowedJoins();
        boolean applies = hostsAsked || (view.neighbors() > 0 && !group.isDense());
        return !applies
                || filter.isEmpty()
                || StreamRange.anyHolds(filter, source, group.address)
                || findings.stop(
                        Check.BOUNDARY,
                        Verdict.BOUNDARY,
                        "The " + (hostsAsked ? "hosts" : "routers") + " on " + settings.name() + " may not ask for "
                                + group.stream(source) + ".",
                        "Add it to the interface's \"" + (hostsAsked ? "allowedReports" : "allowedJoins") + "\".");
    }

    /** Looks for a reason of our own why a next hop is no neighbor. */
    static boolean checkNeighbor(Group group, Address nextHop, String in, Findings findings) {
        Optional<InterfaceConfig> settings = group.settingsOf(in);
        if (settings.filter(InterfaceConfig::passive).isPresent()) {
            return findings.stop(
                    Check.UPSTREAM,
                    Verdict.SILENT_UPSTREAM,
                    in + " is passive, so the next hop " + nextHop + " cannot be a PIM neighbor.",
                    "Remove \"passive\" from the interface.");
        }
        // The filter judges an IPv6 router by its link-local address, which a global next hop does not tell.
        boolean speaksFromIt = nextHop.family() == Family.IPV4 || nextHop.isLinkLocal();
        if (speaksFromIt && !allows(settings.map(InterfaceConfig::allowedNeighbors), nextHop)) {
            return findings.stop(
                    Check.UPSTREAM,
                    Verdict.SILENT_UPSTREAM,
                    "The next hop " + nextHop + " is not allowed to be a PIM neighbor on " + in + ".",
                    "Add it to the interface's \"allowedNeighbors\".");
        }
        return checkLimits(group, in, findings, LimitView.Kind.NEIGHBORS);
    }

    /**
     * Asks, when state is missing, whether a limit has refused such state. The router does not remember what it
     * refused, so this is the likely cause and not a certain one.
     *
     * @param name the interface whose limits count beside the router's; null for every interface
     */
    static boolean checkLimits(Group group, @Nullable String name, Findings findings, LimitView.Kind... kinds) {
        for (LimitView limit : group.limits) {
            String on = limit.interfaceName();
            Long ago = limit.sinceLastRefusal();
            boolean applies = List.of(kinds).contains(limit.kind()) && (on == null || name == null || on.equals(name));
            if (applies && ago != null && (ago < RECENT_MILLIS || limit.used() >= limit.limit())) {
                String what = limit.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ');
                String perInterface = limit.kind() == LimitView.Kind.REGISTERS ? "PerSecond" : "PerInterface";
                return findings.stop(
                        Check.LIMITS,
                        Verdict.LIMIT_REACHED,
                        "The limit of " + limit.limit() + " " + what + (on == null ? " in all" : " on " + on)
                                + " has refused " + limit.refused() + ", the last " + ago / 1000
                                + " s ago, and this stream's state is missing.",
                        "Find who holds so many, or raise \"" + what.replace(" s", "S")
                                + (on == null ? "" : perInterface)
                                + "\" in \"limits\". What was refused is served when it is next repeated.");
            }
        }
        return true;
    }

    private static boolean allows(Optional<List<Prefix>> filter, Address address) {
        List<Prefix> ranges = filter.orElse(List.of());
        return ranges.isEmpty() || ranges.stream().anyMatch(range -> range.contains(address));
    }
}
