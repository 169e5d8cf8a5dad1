package org.pimfabric.diagnosis.explain;

import org.jspecify.annotations.Nullable;
import org.pimfabric.diagnosis.explain.Explanation.Check;
import org.pimfabric.packet.Address;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RpView;
import org.pimfabric.router.view.RpfView;

/** When nobody asks for a sparse source on the fabric's own subnet, the cause may be that the RP never hears of it. */
final class FirstHop {
    private FirstHop() {}

    static boolean check(Group group, @Nullable Address source, Findings findings) {
        RouteView route = source == null ? null : group.router.route(source, group.address);
        if (source == null || route == null || group.mode != GroupMode.SPARSE) {
            return true;
        }
        RpfView way = group.towardSource(source);
        InterfaceView home = way.kind() == RpfView.Kind.CONNECTED ? group.interfaces.get(way.interfaceName()) : null;
        if (home == null) {
            return true;
        }
        if (!Group.isDr(home)) {
            return findings.pass(
                    Check.DR,
                    "It is for " + home.dr() + ", the DR on " + way.interfaceName() + ", to register " + source + ".");
        }
        RpView rp = group.router.rpOf(group.address);
        if (rp == null) {
            return Upstream.noRp(group, findings);
        }
        if (group.router.rpf(rp.address()).kind() == RpfView.Kind.NO_ROUTE) {
            return Upstream.noRoute(group, rp.address(), "the RP", "", findings);
        }
        if (route.register() == RouteView.Register.JOIN) {
            return findings.pass(
                    Check.RP,
                    "The fabric registers " + source + " with the RP " + rp.address() + ", unanswered so far.");
        }
        return route.register() == RouteView.Register.NO_INFO
                || findings.pass(
                        Check.RP,
                        "The RP " + rp.address() + " knows of " + source + ", and has stopped the Registers.");
    }
}
