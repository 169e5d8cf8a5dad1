package org.pimfabric.config;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.StaticRoute;

/** Reads one of "routes", and checks that its next hop can be a neighbor. */
final class RouteSettings {
    private static final int MOST_SUBNETS_LISTED = 8;

    private RouteSettings() {}

    static StaticRoute read(Node route, EnabledInterfaces interfaces) {
        Node at = route.get("nextHop");
        String[] hopAndZone = at.text().split("%", 2);
        Address nextHop = Address.parse(hopAndZone[0]);
        Node named = route.get("interface");
        List<InterfaceConfig> candidates = interfaces.configs();
        if (named.exists()) {
            candidates = interfaces.resolve(named.text(), named);
            if (hopAndZone.length > 1 && !hopAndZone[1].equals(named.text())) {
                at.error("names another interface than \"interface\" does", "Remove one of the two");
            }
        } else if (hopAndZone.length > 1) {
            candidates = interfaces.resolve(hopAndZone[1], at);
        }
        boolean pinned = named.exists() || hopAndZone.length > 1;
        Family family = route.get("prefix").prefix().family();
        if (nextHop.family() != family) {
            at.requireFamily(family, "the prefix");
        } else if (!pinned || !candidates.isEmpty()) {
            checkNextHop(at, nextHop, candidates, pinned ? null : interfaces.known());
        }
        StaticRoute defaults = StaticRoute.of(route.get("prefix").prefix(), nextHop);
        return StaticRoute.of(
                defaults.prefix(),
                nextHop,
                // Of several ports with one name, the router finds the one where it hears the neighbor.
                pinned && candidates.size() == 1 ? candidates.get(0).name() : null,
                route.get("preference").number(defaults.preference()),
                route.get("metric").number(defaults.metric()));
    }

    /** {@code known} is null for a route that names its interface. */
    private static void checkNextHop(
            Node at, Address nextHop, List<InterfaceConfig> candidates, @Nullable List<Attachment> known) {
        List<InterfaceAddress> ours = candidates.stream()
                .flatMap(each -> each.addresses().stream())
                .filter(each -> each.family() == nextHop.family())
                .collect(Collectors.toList());
        boolean onEveryLink = nextHop.family() == Family.IPV6 && nextHop.isLinkLocal();
        if (!onEveryLink && ours.stream().anyMatch(each -> each.address().equals(nextHop))) {
            at.error("is the fabric's own address", "Write the address of the neighboring router");
            return;
        }
        if (ours.stream().anyMatch(each -> onEveryLink || each.subnet().contains(nextHop))) {
            return;
        }
        Optional<Attachment> withoutPim = (known == null ? List.<Attachment>of() : known)
                .stream()
                        .filter(each -> each.addresses().stream()
                                .anyMatch(ip -> ip.subnet().contains(nextHop)))
                        .findFirst();
        String where = known == null ? "is on no subnet of that interface" : "is on no subnet of a PIM interface";
        if (withoutPim.isPresent()) {
            at.error(where, "Add {\"name\": \"" + withoutPim.get().name + "\"} to \"interfaces\"");
        } else if (ours.isEmpty()) {
            at.error(where, "Give the interface toward it an " + nextHop.family() + " address");
        } else {
            String subnets = ours.stream()
                    .map(each -> each.subnet().toString())
                    .distinct()
                    .limit(MOST_SUBNETS_LISTED)
                    .collect(Collectors.joining(", "));
            at.error(where, "Write the address of a directly connected router, such as one in " + subnets);
        }
    }
}
