package org.pimfabric.diagnosis.explain;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pimfabric.diagnosis.explain.Explanation.Check;
import org.pimfabric.diagnosis.explain.Explanation.Verdict;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.router.view.AssertView;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.LimitView.Kind;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.OifView.Reason;
import org.pimfabric.router.view.OifView.State;
import org.pimfabric.router.view.RouteView;

/** The first half of a walk: does the interface ask for the stream, and is it for the fabric to deliver it there? */
final class ReceiverSide {
    private final Group group;
    private final @Nullable Address source;
    private final String name;
    private final Findings findings;
    private final List<RouteView> routes;

    /** The interface's row in the most specific route. */
    private final @Nullable OifView oif;

    /** The most specific membership that brings the stream. */
    private final @Nullable MembershipView member;

    ReceiverSide(Group group, @Nullable Address source, String name, Findings findings) {
        this.group = group;
        this.source = source;
        this.name = name;
        this.findings = findings;
        routes = group.routesFor(source);
        oif = routes.stream()
                .limit(1)
                .flatMap(route -> route.oifs().stream())
                .filter(each -> each.interfaceName().equals(name))
                .findFirst()
                .orElse(null);
        member = group.membershipsOn(name).stream()
                .filter(each -> each.ignoredBecause() == null && wants(each, source))
                .min(Comparator.comparing(MembershipView::anySource))
                .orElse(null);
    }

    /** The answer when no interface was named, and none has anything to do with the group. */
    static Explanation nobodyAsks(Group group, @Nullable Address source) {
        Findings findings = new Findings();
        if (checkGroup(group, findings) && FirstHop.check(group, source, findings)) {
            findings.stop(
                    Check.MEMBERSHIP,
                    Verdict.NO_MEMBER,
                    "No host or router has asked for " + group.stream(source) + " on any interface.",
                    "Name the receiver's interface to learn more.");
        }
        return findings.stopped(source, null);
    }

    /** Whether the stream was asked for by its source, and so needs no RP. */
    boolean namesSource() {
        return (member != null && !member.anySource())
                || (oif != null && oif.reason() == Reason.JOIN && routes.get(0).source() != null);
    }

    boolean check() {
        InterfaceView view = group.interfaces.get(name);
        if (view == null) {
            Family family = group.address.family();
            return findings.stop(
                    Check.INTERFACE,
                    Verdict.NO_ADDRESS,
                    name + " has no " + family + " address, so it runs no " + family + " multicast.",
                    "Add one to its \"ips\".");
        }
        return checkUp(view)
                && checkGroup(group, findings)
                && Policy.checkBoundary(group, source, name, findings)
                && checkInterest(view)
                && checkDr(view)
                && checkAssert();
    }

    private boolean checkUp(InterfaceView view) {
        if (!view.up()) {
            return findings.stop(
                    Check.INTERFACE,
                    Verdict.INTERFACE_DOWN,
                    name + " is down, because " + group.whyDown(name) + ".",
                    group.edge(name).flatMap(group::switchFault).isPresent()
                            ? "See pimfabric-switches. `pimfabric qualify` shows what a spare switch of the kind can do."
                            : "Check the cable, and compare the device id and port number with ONOS's devices and ports.");
        }
        String where = group.edge(name).map(edge -> " on " + edge.port()).orElse("");
        return findings.pass(Check.INTERFACE, name + " is up" + where + ".");
    }

    private static boolean checkGroup(Group group, Findings findings) {
        if (!group.address.isRoutableGroup()) {
            return findings.stop(
                    Check.GROUP,
                    Verdict.LINK_LOCAL_GROUP,
                    group.address + " is a link-local group, which no router forwards.",
                    "Use a group outside 224.0.0.0/24, or for IPv6 one of a wider scope, such as ff05::/16.");
        }
        String mode = group.isDense() ? " runs in dense mode." : " runs in sparse mode.";
        return findings.pass(
                Check.GROUP, group.address + (group.mode == GroupMode.SSM ? " is source-specific (SSM)." : mode));
    }

    private boolean checkInterest(InterfaceView view) {
        if (member != null) {
            // A member that the routes do not list is waiting for room.
            return findings.pass(Check.MEMBERSHIP, describe(member))
                    && (oif != null || group.isDense() || Policy.checkLimits(group, name, findings, Kind.ROUTES));
        }
        if (isIn(State.PRUNED)) {
            return findings.stop(
                    Check.MEMBERSHIP,
                    Verdict.PRUNED,
                    "The routers on " + name + " have pruned " + group.stream(source) + ".",
                    "They have no receiver for it, or get it another way. Go on from there: " + group.routersOn(name)
                            + ".");
        }
        if (oif != null
                && List.of(Reason.JOIN, Reason.SHARED_JOIN, Reason.RP_JOIN).contains(oif.reason())) {
            return findings.pass(Check.MEMBERSHIP, "A router on " + name + " has sent a PIM Join for it.");
        }
        if (group.isDense() ? view.neighbors() > 0 : (oif != null && oif.reason() == Reason.DENSE_NEIGHBOR)) {
            return findings.pass(Check.MEMBERSHIP, "The routers on " + name + " get the flood until they prune it.");
        }
        return Policy.checkRequestFilters(group, source, view, findings)
                && Policy.checkLimits(group, name, findings, Kind.MEMBERSHIPS, Kind.ROUTES, Kind.NEIGHBORS)
                && checkNearMisses()
                && FirstHop.check(group, source, findings)
                && noMember(view);
    }

    /** Hosts have joined the group, but not in a way that brings this stream. */
    private boolean checkNearMisses() {
        MembershipView other = group.membershipsOn(name).stream()
                .min(Comparator.comparing(each -> each.ignoredBecause() == null))
                .orElse(null);
        if (other == null) {
            return true;
        }
        if (other.ignoredBecause() != null && other.anySource() && group.mode == GroupMode.SSM) {
            return findings.stop(
                    Check.MEMBERSHIP,
                    Verdict.SSM_NEEDS_SOURCE,
                    who(other) + " joined " + group.address + " without naming a source, which an SSM group needs.",
                    "Join with the source, by " + (group.address.family() == Family.IPV4 ? "IGMPv3" : "MLDv2")
                            + ". For hosts that cannot, add the source to \"ssmMappings\", or use a group outside"
                            + " the SSM range.");
        }
        if (other.ignoredBecause() != null) {
            return findings.stop(
                    Check.MEMBERSHIP,
                    Verdict.NO_MEMBER,
                    who(other) + " joined " + group.address + ", but is ignored: " + other.ignoredBecause() + ".",
                    "Change the join, or the configuration that rules it out.");
        }
        return findings.stop(
                Check.MEMBERSHIP,
                Verdict.SOURCE_NOT_WANTED,
                other.anySource()
                        ? "The hosts on " + name + " have excluded the source " + source + "."
                        : "On " + name + ", " + group.address + " is wanted only from " + Group.some(other.sources())
                                + ".",
                "Compare the receiver's source filter with the address that the sender really uses.");
    }

    private boolean noMember(InterfaceView view) {
        String advice = view.config().membership().enabled()
                ? "Check that the receiver has joined on the right interface and VLAN, and that nothing between"
                        + " filters " + group.hostProtocol() + "."
                : group.hostProtocol() + " is off here: set \"membership\": {\"enabled\": true}, or add a static join.";
        if (view.config().passive()) {
            advice += " The interface is passive, so Joins from routers are ignored.";
        } else if (view.neighbors() > 0) {
            advice += " If it is behind a router (" + group.routersOn(name) + "), that router's route to the source"
                    + " or the RP must lead to " + view.addresses().get(0).address() + ".";
        }
        return findings.stop(
                Check.MEMBERSHIP,
                Verdict.NO_MEMBER,
                "No host or router on " + name + " has asked for " + group.stream(source) + ".",
                advice + group.dropsOn(name));
    }

    /** Only hosts depend on the DR, and only outside dense mode (RFC 7761 4.1.5, pim_include). */
    private boolean checkDr(InterfaceView view) {
        Address dr = view.dr();
        if (member == null || group.isDense() || dr == null) {
            return true;
        }
        if (Group.isDr(view)) {
            return findings.pass(Check.DR, "The fabric is the DR on " + name + ".");
        }
        if (oif != null && !isIn(State.NOT_DR)) {
            return true;
        }
        String priority = group.neighborsOn(name)
                .filter(each -> each.address().equals(dr) && each.drPriority() != null)
                .map(each -> "its priority is " + each.drPriority() + ", ours "
                        + view.config().drPriority())
                .findFirst()
                .orElse("it announces no priority");
        return findings.stop(
                Check.DR,
                Verdict.NOT_DR,
                "The fabric is not the DR on " + name + ", so the hosts there are left to " + dr + " (" + priority
                        + ").",
                "Look for the stream on " + dr + ". To make the fabric serve them, raise \"drPriority\" on " + name
                        + "; where priorities are equal or missing, the highest address wins.");
    }

    private boolean checkAssert() {
        Optional<AssertView> contest = routes.stream()
                .flatMap(route -> route.asserts().stream())
                .filter(each -> each.interfaceName().equals(name))
                .findFirst();
        if (isIn(State.LOST_ASSERT)) {
            String winner = contest.map(each ->
                            each.winner() + " (preference " + each.preference() + ", metric " + each.metric() + ")")
                    .orElse("another router");
            return findings.stop(
                    Check.ASSERT,
                    Verdict.LOST_ASSERT,
                    "The fabric lost the Assert on " + name + " to " + winner + ", which forwards the stream there.",
                    "If the receiver gets nothing, look on that router. To make the fabric win, give its route a lower"
                            + " \"preference\" or \"metric\".");
        }
        return contest.filter(AssertView::won).isEmpty()
                || findings.pass(Check.ASSERT, "The fabric won the Assert on " + name + ".");
    }

    private boolean isIn(State state) {
        return oif != null && oif.state() == state;
    }

    private static boolean wants(MembershipView membership, @Nullable Address source) {
        return source == null
                ? membership.anySource()
                : membership.anySource() != membership.sources().contains(source);
    }

    private String describe(MembershipView membership) {
        String what = membership.anySource() ? group.address + " from any source" : group.stream(source);
        String mapped = membership.origin() == MembershipView.Origin.SSM_MAPPING ? ", through SSM mapping" : "";
        return who(membership) + " asks for " + what + mapped + ".";
    }

    private String who(MembershipView membership) {
        if (membership.origin() == MembershipView.Origin.STATIC) {
            return "A static join on " + name;
        }
        Address reporter = membership.lastReporter();
        return (reporter == null || reporter.isUnspecified() ? "A host" : "The host " + reporter) + " on " + name;
    }
}
