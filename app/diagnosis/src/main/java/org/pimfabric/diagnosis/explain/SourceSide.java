package org.pimfabric.diagnosis.explain;

import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.diagnosis.explain.Explanation.Check;
import org.pimfabric.diagnosis.explain.Explanation.Verdict;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RpView;
import org.pimfabric.router.view.RpfView;
import org.pimfabric.router.view.RpfView.Kind;

/** The second half of a walk: does the stream reach the fabric, and cross it? */
final class SourceSide {
    /** Three of ONOS's polls of the counters. */
    private static final long SILENCE_MILLIS = 15_000;

    private final Group group;
    private final @Nullable Address source;
    private final String out;
    private final Findings findings;

    /** The (S,G) route. */
    private final @Nullable RouteView route;

    private final @Nullable RpView rp;
    private final boolean onSourceTree;

    SourceSide(Group group, @Nullable Address source, String out, boolean namesSource, Findings findings) {
        this.group = group;
        this.source = source;
        this.out = out;
        this.findings = findings;
        route = source == null ? null : group.router.route(source, group.address);
        rp = group.mode == GroupMode.SPARSE ? group.router.rpOf(group.address) : null;
        onSourceTree = group.mode != GroupMode.SPARSE || (namesSource && !isFlowing()) || hasLeftSharedTree();
    }

    private boolean hasLeftSharedTree() {
        if (source != null && group.towardSource(source).kind() == Kind.CONNECTED) {
            return true;
        }
        ForwardingEntry entry = route == null ? null : route.entry();
        return route != null
                && (route.sptBit() || isRp() || (entry != null && entry.tree() != ForwardingEntry.Tree.SHARED));
    }

    private boolean isRp() {
        return rp != null && group.router.rpf(rp.address()).kind() == Kind.LOCAL;
    }

    Explanation explain() {
        Address root = checkRp() ? root() : null;
        if (root != null) {
            RpfView way = root.equals(source) ? group.towardSource(root) : group.router.rpf(root);
            Crossing crossing = new Crossing(group, out, findings);
            if (checkRpf(root, way) && checkUpstream(way) && crossing.check(route) && checkTraffic(way)) {
                return findings.conclude(source, out, summary(way, crossing.path()) + crossing.caveat());
            }
        }
        return findings.stopped(source, out);
    }

    private boolean checkRp() {
        if (rp == null && source == null && !onSourceTree && !group.proxies().isEmpty()) {
            return silent(
                    "The fabric asks for " + group.address + " by " + group.hostProtocol() + " on " + group.proxies()
                            + ", and no source has been heard.",
                    "The router there must run " + group.hostProtocol() + ". Sources elsewhere need an RP.");
        }
        if (rp == null) {
            return onSourceTree || Upstream.noRp(group, findings);
        }
        String who = isRp() ? "The fabric itself is the RP, as " : "The RP is ";
        return findings.pass(Check.RP, who + rp.address() + " (" + Upstream.origin(rp) + ").");
    }

    /** Returns where the tree starts, or stops the walk if no source has shown itself. */
    private @Nullable Address root() {
        if (onSourceTree && source != null) {
            return source;
        }
        if (rp != null && !isRp()) {
            return rp.address();
        }
        String sender = source == null ? "No source of " + group.address + " has " : source + " has not ";
        if (!Policy.checkLimits(group, null, findings, LimitView.Kind.ROUTES, LimitView.Kind.REGISTERS)) {
            return null;
        }
        if (group.isDense()) {
            silent(sender + "been heard.", "Name the source, to check the way to it.");
        } else {
            silent(
                    sender + "registered with the RP.",
                    "Its first-hop router must be the DR there, use the same RP, and have a route to it."
                            + (group.config.allowedRegisterSenders().isEmpty()
                                    ? ""
                                    : " It must also be in \"allowedRegisterSenders\"."));
        }
        return null;
    }

    private boolean checkRpf(Address root, RpfView way) {
        String role = onSourceTree ? "the source" : "the RP";
        String in = way.interfaceName();
        String elsewhere = arrivesElsewhere(in);
        if (way.kind() == Kind.NO_ROUTE) {
            String evidence = elsewhere.isEmpty() ? "" : " The stream arrives on " + elsewhere + ".";
            return Upstream.noRoute(group, root, role, evidence, findings);
        }
        if (way.kind() == Kind.LOCAL) {
            return findings.stop(
                    Check.RPF,
                    Verdict.NO_ROUTE,
                    root + " is the fabric's own address, and the fabric sends no stream.",
                    "Use the sender's address as the source.");
        }
        if (!elsewhere.isEmpty() && !isFlowing()) {
            return findings.stop(
                    Check.RPF,
                    Verdict.WRONG_INGRESS,
                    "The stream arrives on the wrong interface, " + elsewhere + ", and fails the RPF check: the way to "
                            + role + " " + root + " is " + describe(way) + ".",
                    "Add a route to " + root + " by the router on " + elsewhere + ", or correct the sender's address"
                            + " or cabling.");
        }
        if (out.equals(in)) {
            return findings.stop(
                    Check.RPF,
                    Verdict.INCOMING_INTERFACE,
                    out + " is itself the way to " + role + " " + root + ", so the fabric sends nothing back into it.",
                    "Receivers there get the stream straight from " + firstHop(way) + ". If it should come through the"
                            + " fabric, correct the route.");
        }
        return findings.pass(Check.RPF, "The way to " + role + " " + root + " is " + describe(way) + ".")
                && (in == null || checkPolicy(in));
    }

    private boolean checkPolicy(String in) {
        boolean hasState = route != null || (source == null && group.router.route(null, group.address) != null);
        return Policy.checkBoundary(group, source, in, findings)
                && (source == null || Policy.checkSource(group, source, in, findings))
                && (hasState || Policy.checkLimits(group, out, findings, LimitView.Kind.ROUTES))
                && (route != null || Policy.checkLimits(group, in, findings, LimitView.Kind.ROUTES))
                && (route != null
                        || !group.isDense()
                        || Policy.checkLimits(group, in, findings, LimitView.Kind.UNWANTED_STREAMS));
    }

    private static String describe(RpfView way) {
        String in = Objects.requireNonNullElse(way.interfaceName(), "one of several ports");
        return way.kind() == Kind.CONNECTED
                ? in + ", where " + way.route() + " is connected"
                : in + ", by the route " + way.route() + " via " + way.nextHop();
    }

    /** Behind a boundary, the router counts even the RPF interface as wrong. */
    private String arrivesElsewhere(@Nullable String in) {
        return route == null
                ? ""
                : route.wrongInterfaces().stream()
                        .filter(name -> !name.equals(in))
                        .collect(Collectors.joining(" and "));
    }

    private boolean checkUpstream(RpfView way) {
        if (isDirect(way)) {
            return true;
        }
        RouteView joining = onSourceTree ? route : group.router.route(null, group.address);
        Address prime = joining == null ? null : joining.rpfNeighbor();
        // An Assert may have put another router in the next hop's place.
        Address neighbor = prime == null || prime.equals(firstHop(way)) ? way.neighbor() : prime;
        if (neighbor == null) {
            return isFlowing() || Upstream.noNeighbor(group, firstHop(way), in(way), findings);
        }
        String joined = group.stream(onSourceTree ? source : null);
        RouteView.Upstream state = joining == null ? null : joining.upstream();
        if (state == RouteView.Upstream.JOINED) {
            return findings.pass(Check.UPSTREAM, "The fabric has joined " + joined + " toward " + neighbor + ".");
        }
        if (group.isDense() && (state == null || state == RouteView.Upstream.FORWARDING)) {
            return findings.pass(Check.UPSTREAM, neighbor + " is a PIM neighbor, and has not been told to prune.");
        }
        if (state == RouteView.Upstream.ACK_PENDING) {
            return isFlowing()
                    || findings.stop(
                            Check.UPSTREAM,
                            Verdict.GRAFT_UNANSWERED,
                            "The fabric has grafted " + joined + ", but " + neighbor + " has not acknowledged that.",
                            "Check that it runs dense mode for this group, and that unicast PIM reaches it.");
        }
        return isFlowing()
                || findings.stop(
                        Check.UPSTREAM,
                        Verdict.NOT_JOINED,
                        "The fabric has not asked " + neighbor + " for " + joined + ".",
                        "The events of this group tell when it stopped asking, and why.");
    }

    private boolean checkTraffic(RpfView way) {
        if (route == null || !isFlowing()) {
            return noPackets(way);
        }
        InterfaceView view = group.interfaces.get(out);
        int threshold = view == null ? 0 : view.config().ttlThreshold();
        if (route.ttl() > 0 && route.ttl() <= threshold) {
            return findings.stop(
                    Check.TRAFFIC,
                    Verdict.TTL_TOO_LOW,
                    "The packets arrive with TTL " + route.ttl() + ", and " + out + " needs more than " + threshold
                            + ".",
                    "Raise the sender's multicast TTL, or lower \"ttlThreshold\" on " + out + ".");
        }
        ForwardingEntry entry = route.entry();
        if (route.ttl() == 1 && (entry == null || !entry.bridged().contains(out))) {
            return findings.stop(
                    Check.TRAFFIC,
                    Verdict.TTL_TOO_LOW,
                    "The stream came with TTL 1, so it cannot be routed.",
                    "Raise the sender's multicast TTL; most programs use 1 unless they are told otherwise. If you have,"
                            + " clear the group's routes to make the router forget it.");
        }
        String rate = route.packetsPerSecond() == 0 ? "" : " at " + route.packetsPerSecond() + " packets/s";
        // A rule that was in place before the first packet has shown the router none.
        String ttl = route.ttl() == 0
                ? " The router has not seen their TTL: if it is 1, they are counted here but not delivered."
                : "";
        return findings.pass(
                Check.TRAFFIC, "Packets arrive" + rate + "; the last was seen " + idle() + " s ago." + ttl);
    }

    private boolean noPackets(RpfView way) {
        String seen = route == null || route.sinceLastPacket() == null
                ? "No packet of " + group.stream(source) + " has lately been seen on " + in(way)
                : "No packet of " + group.stream(source) + " has been counted on " + in(way) + " for " + idle() + " s";
        if (isDirect(way)) {
            String vlan = group.edge(in(way))
                    .map(edge -> edge.vlan() == Edge.UNTAGGED ? " untagged," : " in VLAN " + edge.vlan() + ",")
                    .orElse("");
            return silent(seen + ": the source is silent.", "It must send" + vlan + " toward the fabric.");
        }
        return silent(
                seen + ": the source is silent, or the stream stops upstream of the fabric.",
                "If it is, go on from " + firstHop(way) + ", which should list its interface toward the fabric as"
                        + " outgoing.");
    }

    private boolean silent(String text, String more) {
        return findings.stop(
                Check.TRAFFIC,
                Verdict.SILENT_SOURCE,
                text,
                "Check that the source is sending to " + group.address + ", with a TTL above the number of routers on"
                        + " the way. " + more);
    }

    /** The next hop, or the source or RP itself if it is on the fabric's subnet. */
    private Address firstHop(RpfView way) {
        Address root = onSourceTree || rp == null ? source : rp.address();
        return Objects.requireNonNullElse(way.nextHop(), root);
    }

    private boolean isDirect(RpfView way) {
        return onSourceTree && way.kind() == Kind.CONNECTED;
    }

    private static String in(RpfView way) {
        return Objects.requireNonNullElse(way.interfaceName(), "any port of its subnet");
    }

    private boolean isFlowing() {
        Long idle = route == null ? null : route.sinceLastPacket();
        return idle != null && idle < SILENCE_MILLIS;
    }

    private long idle() {
        return route == null ? 0 : Objects.requireNonNullElse(route.sinceLastPacket(), 0L) / 1000;
    }

    private String summary(RpfView way, String path) {
        String sparseTree = onSourceTree ? "source tree" : "shared tree";
        String from = isDirect(way) ? "the source" : firstHop(way).toString();
        return group.stream(source) + " reaches " + out + " on the " + (group.isDense() ? "dense tree" : sparseTree)
                + ": it comes from " + from + " on " + in(way) + ", and crosses " + path + ".";
    }
}
