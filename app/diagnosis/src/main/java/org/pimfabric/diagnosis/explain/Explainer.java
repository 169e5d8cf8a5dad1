package org.pimfabric.diagnosis.explain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RouterView;

/** Explains one group. Where the question leaves the source or the interface open, it picks the most telling. */
public final class Explainer {
    /** Bounds the turn on the event loop when a question is left open in a very large group. */
    private static final int MOST_WALKS = 256;

    /** Finding that an interface was never meant to get the stream tells least. */
    private static final Comparator<Explanation> MOST_TELLING_FIRST =
            Comparator.comparing((Explanation each) -> !asksForIt(each)).thenComparing(Explanation::arrives);

    private final Group group;
    private final List<RouteView> routes;

    public Explainer(RouterView router, FabricView fabric, RouterConfig config, Address address) {
        group = new Group(router, fabric, config, address);
        routes = new ArrayList<>(group.routesFor(null));
        router.routes(address, address.family().unspecified(), MOST_WALKS).stream()
                .filter(route -> route.group().equals(address))
                .forEach(routes::add);
    }

    public Explanation explain(@Nullable Address source, @Nullable List<String> interfaces) {
        List<String> candidates = interfaces == null ? interested(source) : interfaces;
        int walksEach = Math.max(1, MOST_WALKS / Math.max(1, candidates.size()));
        return candidates.stream()
                .map(name -> source == null ? anySource(name, walksEach) : walk(source, name))
                .min(MOST_TELLING_FIRST)
                .orElseGet(() -> ReceiverSide.nobodyAsks(group, source));
    }

    /** A receiver that names its sources misses any one that fails. One that names none is served by any. */
    private Explanation anySource(String name, int mostWalks) {
        Set<Address> sources = new TreeSet<>();
        for (MembershipView membership : group.membershipsOn(name)) {
            if (!membership.anySource()) {
                sources.addAll(membership.sources());
            }
        }
        boolean wantsAll = wantsEverySource(name);
        for (RouteView route : routes) {
            Address source = route.source();
            if (source != null && (wantsAll || lists(route, name))) {
                sources.add(source);
            }
        }
        Comparator<Explanation> order = wantsAll
                ? Comparator.comparing((Explanation each) -> !each.arrives()).thenComparing(MOST_TELLING_FIRST)
                : MOST_TELLING_FIRST;
        return sources.stream()
                .limit(mostWalks)
                .map(source -> walk(source, name))
                .min(order)
                .orElseGet(() -> walk(null, name));
    }

    private boolean wantsEverySource(String name) {
        return group.membershipsOn(name).stream().anyMatch(each -> each.anySource() && each.ignoredBecause() == null)
                || routes.stream().anyMatch(route -> (route.source() == null || group.isDense()) && lists(route, name));
    }

    private static boolean lists(RouteView route, String name) {
        return route.oifs().stream().map(OifView::interfaceName).anyMatch(name::equals);
    }

    private Explanation walk(@Nullable Address source, String name) {
        Findings findings = new Findings();
        ReceiverSide receiver = new ReceiverSide(group, source, name, findings);
        if (!receiver.check()) {
            return findings.stopped(source, name);
        }
        return new SourceSide(group, source, name, receiver.namesSource(), findings).explain();
    }

    private List<String> interested(@Nullable Address source) {
        Set<String> names = new TreeSet<>();
        group.memberships.forEach(membership -> names.add(membership.interfaceName()));
        List<RouteView> relevant = source == null ? routes : group.routesFor(source);
        relevant.forEach(route -> route.oifs().forEach(oif -> names.add(oif.interfaceName())));
        if (group.isDense() && names.isEmpty()) {
            group.interfaces.values().stream()
                    .filter(each -> each.neighbors() > 0)
                    .forEach(each -> names.add(each.config().name()));
        }
        return List.copyOf(names);
    }

    private static boolean asksForIt(Explanation explanation) {
        switch (explanation.verdict()) {
            case NO_MEMBER:
            case SOURCE_NOT_WANTED:
            case PRUNED:
            case INCOMING_INTERFACE:
                return false;
            default:
                return true;
        }
    }
}
