package org.pimfabric.simulator.oracle;

import java.util.List;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.RouteView;

/** RFC 3973 4.1.3 and 4.2, line by line. */
final class DenseRules {
    private final Facts facts;

    DenseRules(Facts facts) {
        this.facts = facts;
    }

    Verdict onData(String iif) {
        RouteView route = facts.route;
        if (route == null) {
            return new Verdict(List.of(), "make (S,G) state");
        }
        if (facts.isRpfInterfaceOfSource(iif)) {
            return route.upstream() == RouteView.Upstream.PRUNED
                    ? Verdict.DISCARD
                    : new Verdict(facts.where(on -> inOlist(route, on)), null);
        }
        boolean asserts =
                facts.towardSource.interfaceName() != null && inOlist(route, iif) && Facts.assertOn(route, iif) == null;
        return asserts ? new Verdict(List.of(), "send Assert(S,G)") : Verdict.DISCARD;
    }

    boolean inOlist(RouteView route, String on) {
        boolean pruned = route.oifs().stream()
                .anyMatch(oif -> oif.interfaceName().equals(on) && oif.state() == OifView.State.PRUNED);
        return ((facts.view(on).neighbors() > 0 && !pruned)
                        || (facts.includesGroup(on) && !facts.excludesSource(on))
                        || facts.includesSource(on))
                && !facts.lostSourceAssert(on)
                && !facts.isRpfInterfaceOfSource(on);
    }
}
