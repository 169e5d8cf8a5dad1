package org.pimfabric.router.sparse;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.membership.Membership;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.OifView;

/**
 * Gets the routes that members need from the gate. A request that there is no room for waits, and counts for nothing
 * meanwhile; it is served as soon as a route ends. A null source stands for (*,G).
 */
final class MemberRoutes {
    private final SparseMode mode;
    private final Gate gate;
    private final Map<Interface, Set<SourceGroup>> waiting = new LinkedHashMap<>();

    MemberRoutes(SparseMode mode) {
        this.mode = mode;
        this.gate = mode.services.context.gate();
    }

    /** Returns those of the interfaces that ask for a route which are not waiting for it. */
    InterfaceSet served(InterfaceSet asking, @Nullable Address source, Address group) {
        return waiting.isEmpty() ? asking : asking.filter(on -> !isWaiting(on, source, group));
    }

    /** Follows a change in who asks for a route. */
    void follow(@Nullable Address source, Address group) {
        InterfaceSet asking = asking(source, group);
        if (!waiting.isEmpty()) {
            waiting.forEach((on, requests) -> {
                if (!asking.contains(on)) {
                    requests.remove(request(source, group));
                }
            });
            waiting.values().removeIf(Set::isEmpty);
        }
        for (Interface on : served(asking, source, group)) {
            if (!admit(on, source, group)) {
                waiting.computeIfAbsent(on, unused -> new LinkedHashSet<>()).add(request(source, group));
            }
        }
        TreeRoute route = existing(source, group);
        if (route != null) {
            route.touch();
        }
    }

    /** Serves the oldest requests, as far as there is room. Returns whether any has stopped waiting. */
    boolean serveWaiting() {
        if (waiting.isEmpty()) {
            return false;
        }
        boolean served = false;
        for (Map.Entry<Interface, Set<SourceGroup>> each : waiting.entrySet()) {
            Iterator<SourceGroup> requests = each.getValue().iterator();
            while (requests.hasNext() && gate.room(LimitView.Kind.ROUTES, each.getKey()) > 0) {
                SourceGroup request = requests.next();
                requests.remove();
                // The group may have become dense meanwhile.
                if (asking(sourceOf(request), request.group()).contains(each.getKey())) {
                    admit(each.getKey(), sourceOf(request), request.group());
                }
                served = true;
            }
        }
        waiting.values().removeIf(Set::isEmpty);
        return served;
    }

    /** Asks again for everything that waits, as a new configuration may have made it a static join. */
    void reconsider() {
        List<SourceGroup> requests = new ArrayList<>();
        waiting.values().forEach(requests::addAll);
        waiting.clear();
        requests.forEach(request -> follow(sourceOf(request), request.group()));
    }

    private InterfaceSet asking(@Nullable Address source, Address group) {
        Membership membership = mode.services.membership;
        if (mode.services.modeOf(group) == GroupMode.DENSE) {
            return InterfaceSet.EMPTY;
        }
        return source == null
                ? membership.include(group)
                : membership.include(source, group).union(membership.exclude(source, group));
    }

    private boolean admit(Interface on, @Nullable Address source, Address group) {
        if (mode.services.membership.reason(on, source, group) == OifView.Reason.STATIC_JOIN) {
            mode.operatorRoute(source, group).touch();
            return true;
        }
        TreeRoute route = source == null ? mode.group(on, group) : mode.source(on, source, group);
        if (route == null || !gate.admitsState(route, on)) {
            return false;
        }
        route.touch();
        return true;
    }

    private @Nullable TreeRoute existing(@Nullable Address source, Address group) {
        return source == null ? mode.existingGroup(group) : mode.existingSource(source, group);
    }

    private boolean isWaiting(Interface on, @Nullable Address source, Address group) {
        Set<SourceGroup> requests = waiting.get(on);
        return requests != null && requests.contains(request(source, group));
    }

    private static SourceGroup request(@Nullable Address source, Address group) {
        return SourceGroup.of(source != null ? source : group.family().unspecified(), group);
    }

    private static @Nullable Address sourceOf(SourceGroup request) {
        return request.source().isUnspecified() ? null : request.source();
    }
}
