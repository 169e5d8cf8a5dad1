package org.pimfabric.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.config.SsmMapping;

/** Reads the "pim" object, which the schema has passed, and checks its parts against each other. */
final class RouterSettings {
    private RouterSettings() {}

    static RouterConfig read(Node pim, EnabledInterfaces interfaces) {
        RouterConfig.Builder settings = RouterConfig.builder()
                .interfaces(interfaces.configs())
                .routes(pim.get("routes").list(route -> RouteSettings.read(route, interfaces)))
                .ssmGroups(ssmGroups(pim.get("ssmGroups")))
                .ssmMappings(pim.get("ssmMappings").list(RouterSettings::ssmMapping))
                .denseGroups(pim.get("denseGroups").list(Node::prefix))
                .sptThresholds(sptThresholds(pim.get("sptThresholds")))
                .allowedRegisterSenders(pim.get("allowedRegisterSenders").list(Node::prefix))
                .authentications(AuthenticationSettings.read(pim.get("authentication"), interfaces))
                .limits(limits(pim.get("limits")))
                .timers(timers(pim.get("timers")));
        pim.get("sparseDense").ifBoolean(settings::sparseDense);
        pim.get("acceptJoinsToOtherRps").ifBoolean(settings::acceptJoinsToOtherRps);
        pim.get("borderBit").ifBoolean(settings::borderBit);
        pim.get("stateRefresh").ifBoolean(settings::stateRefresh);
        RouterConfig config = RpSettings.addTo(settings.build(), pim);
        interfaces.listings().forEach(listing -> warnOfIdleJoins(listing, interfaces, config));
        return config;
    }

    /** A list for one family leaves the other's standard ranges alone. */
    private static List<Prefix> ssmGroups(Node node) {
        List<Prefix> given = node.list(Node::prefix);
        if (node.exists() && given.isEmpty()) {
            return given;
        }
        List<Prefix> ranges = new ArrayList<>(RouterConfig.standardSsmGroups());
        ranges.removeIf(standard -> given.stream().anyMatch(each -> each.family() == standard.family()));
        ranges.addAll(given);
        return List.copyOf(ranges);
    }

    private static SsmMapping ssmMapping(Node mapping) {
        List<Prefix> groups = mapping.get("groups").list(Node::prefix);
        Family family = groups.get(0).family();
        mapping.get("groups").items().forEach(each -> each.requireFamily(family, "the first range"));
        mapping.get("sources").items().forEach(each -> each.requireFamily(family, "the first range"));
        return SsmMapping.of(groups, mapping.get("sources").list(Node::address));
    }

    private static List<SptThreshold> sptThresholds(Node node) {
        List<SptThreshold> thresholds = new ArrayList<>();
        Set<Prefix> seen = new HashSet<>();
        for (Node entry : node.items()) {
            Node rate = entry.get("kbps");
            long kbps =
                    rate.json().isTextual() ? SptThreshold.NEVER : rate.json().asLong();
            Node groups = entry.get("groups");
            List<Prefix> ranges = groups.exists()
                    ? groups.list(Node::prefix)
                    : List.of(Family.IPV4.allGroups(), Family.IPV6.allGroups());
            for (Prefix range : ranges) {
                if (!seen.add(range)) {
                    entry.error("gives " + range + " a second threshold", "Keep one");
                }
                thresholds.add(SptThreshold.of(range, kbps));
            }
        }
        return List.copyOf(thresholds);
    }

    private static PimTimers timers(Node node) {
        PimTimers.Builder timers = PimTimers.builder();
        node.get("joinPruneIntervalSeconds").ifSeconds(timers::joinPrunePeriod);
        node.get("keepaliveSeconds").ifSeconds(timers::keepalivePeriod);
        node.get("registerSuppressionSeconds").ifSeconds(timers::registerSuppressionTime);
        node.get("pruneHoldtimeSeconds").ifSeconds(timers::pruneHoldtime);
        node.get("stateRefreshIntervalSeconds").ifSeconds(timers::stateRefreshInterval);
        return timers.build();
    }

    private static Limits limits(Node node) {
        Limits.Builder limits = Limits.builder();
        node.get("routes").ifInt(limits::routes);
        node.get("routesPerInterface").ifInt(limits::routesPerInterface);
        node.get("unwantedStreamsPerInterface").ifInt(limits::unwantedStreamsPerInterface);
        node.get("memberships").ifInt(limits::memberships);
        node.get("membershipsPerInterface").ifInt(limits::membershipsPerInterface);
        node.get("neighbors").ifInt(limits::neighbors);
        node.get("neighborsPerInterface").ifInt(limits::neighborsPerInterface);
        node.get("registersPerSecond").ifInt(limits::registersPerSecond);
        node.get("rpMappings").ifInt(limits::rpMappings);
        node.get("rpMappingsPerInterface").ifInt(limits::rpMappingsPerInterface);
        return limits.build();
    }

    private static void warnOfIdleJoins(Node listing, EnabledInterfaces interfaces, RouterConfig config) {
        List<String> names =
                interfaces.routerNames().getOrDefault(listing.get("name").text(), List.of());
        for (Node join : listing.get("staticJoins").items()) {
            Address group = join.get("group").address();
            if (!join.get("source").exists() && needsSource(config, group)) {
                join.warning("has no effect, because an SSM group needs a source", "Add \"source\"");
            }
            if (config.interfaces().stream()
                    .noneMatch(each -> names.contains(each.name()) && InterfaceSettings.runs(each, group.family()))) {
                join.warning("has no effect, because the interface has no " + group.family() + " address", "Add one");
            }
        }
    }

    static boolean needsSource(RouterConfig config, Address group) {
        return holds(config.ssmGroups(), group)
                && config.ssmMappings().stream().noneMatch(mapping -> holds(mapping.groups(), group));
    }

    private static boolean holds(List<Prefix> ranges, Address group) {
        return ranges.stream().anyMatch(range -> range.contains(group));
    }
}
