package org.pimfabric.diagnosis.explain;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.pimfabric.diagnosis.explain.Explanation.Check;
import org.pimfabric.diagnosis.explain.Explanation.Verdict;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.RpView;

/** The words for what can be missing on the way to an RP or a source. */
final class Upstream {
    private static final String TURN_PIM_ON =
            "Turn PIM on in that router's interface toward the fabric, or correct \"nextHop\".";

    private Upstream() {}

    static String origin(RpView rp) {
        String from = rp.learnedFrom() == null ? "" : " " + rp.learnedFrom();
        switch (rp.origin()) {
            case BSR:
                return "learned from the BSR" + from;
            case AUTO_RP:
                return "learned from the Auto-RP mapping agent" + from;
            default:
                return rp.origin().name().toLowerCase(Locale.ROOT);
        }
    }

    static boolean noRp(Group group, Findings findings) {
        String unheard = group.hasDropped("bootstrap-no-route-to-bsr")
                ? "Bootstrap messages were dropped, because there is no route to the BSR's address."
                : "No BSR has been heard.";
        String bsr = group.router.bsrs().stream()
                .filter(each -> each.scope().contains(group.address) && each.address() != null)
                .map(each -> "The BSR " + each.address() + " announces none for it.")
                .findFirst()
                .orElse(unheard);
        return findings.stop(
                Check.RP,
                Verdict.NO_RP,
                "No RP is known for " + group.address + ", so its receivers and sources cannot meet. " + bsr,
                "Add an RP for the group to \"rps\", or let a BSR announce one; the fabric needs a route to the BSR."
                        + " Receivers that name their source need no RP.");
    }

    /** {@code evidence} is a further sentence with a space before it, or nothing. */
    static boolean noRoute(Group group, Address target, String role, String evidence, Findings findings) {
        Optional<String> down = group.interfaces.values().stream()
                .filter(each -> !each.up() && leadsTo(group, each, target))
                .map(each -> each.config().name())
                .findFirst();
        String what = "There is no route to " + role + " " + target;
        if (down.isPresent()) {
            return findings.stop(
                    Check.RPF,
                    Verdict.NO_ROUTE,
                    what + ": the way is by " + down.get() + ", and " + group.whyDown(down.get()) + "." + evidence,
                    "Bring " + down.get() + " up, or add a second route to \"routes\".");
        }
        // A link-local next hop is found only by its Hellos.
        Optional<StaticRoute> unusable = routesTo(group, target).findFirst();
        if (unusable.isPresent()) {
            return findings.stop(
                    Check.UPSTREAM,
                    Verdict.SILENT_UPSTREAM,
                    "The route to " + role + " " + target + " leads to "
                            + unusable.get().nextHop() + ", which sends no PIM Hellos." + evidence,
                    TURN_PIM_ON);
        }
        return findings.stop(
                Check.RPF,
                Verdict.NO_ROUTE,
                what + ", so the fabric does not know where the stream should come from." + evidence,
                "Add one to \"routes\", such as {\"prefix\": \"" + Prefix.host(target)
                        + "\", \"nextHop\": ...} with the router toward it.");
    }

    static boolean noNeighbor(Group group, Address nextHop, String where, Findings findings) {
        if (!Policy.checkNeighbor(group, nextHop, where, findings)) {
            return false;
        }
        String others = group.routersOn(where);
        return findings.stop(
                Check.UPSTREAM,
                Verdict.SILENT_UPSTREAM,
                "The next hop " + nextHop + " sends no PIM Hellos on " + where + ", so the fabric has no neighbor to"
                        + " get the stream from." + (others.isEmpty() ? "" : " Hellos there come from " + others + "."),
                TURN_PIM_ON + " It must be the router's own address, not a VRRP one." + group.dropsOn(where));
    }

    private static boolean leadsTo(Group group, InterfaceView view, Address target) {
        return isOn(view, target)
                || routesTo(group, target)
                        .anyMatch(route -> route.interfaceName() == null
                                ? !route.nextHop().isLinkLocal() && isOn(view, route.nextHop())
                                : view.config().name().equals(route.interfaceName()));
    }

    private static boolean isOn(InterfaceView view, Address host) {
        return view.addresses().stream().anyMatch(each -> each.subnet().contains(host));
    }

    private static Stream<StaticRoute> routesTo(Group group, Address target) {
        return group.config.routes().stream().filter(route -> route.prefix().contains(target));
    }
}
