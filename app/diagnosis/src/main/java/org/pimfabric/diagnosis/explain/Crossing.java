package org.pimfabric.diagnosis.explain;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.diagnosis.explain.Explanation.Check;
import org.pimfabric.diagnosis.explain.Explanation.Verdict;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.tree.Shortfall;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.fabric.tree.TreeView.Rule;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.RouteView;

/** The branch of a stream's tree that leads to one interface. Rules on other branches do not matter to it. */
final class Crossing {
    private static final int MOST_SWITCHES_NAMED = 3;

    private final Group group;
    private final String out;
    private final Findings findings;
    private final Deque<Rule> branch = new ArrayDeque<>();
    private final List<String> losses = new ArrayList<>();

    Crossing(Group group, String out, Findings findings) {
        this.group = group;
        this.out = out;
        this.findings = findings;
    }

    /** Passes over a stream that has not come yet: many get their rules only with the first packet. */
    boolean check(@Nullable RouteView route) {
        Address source = route == null ? null : route.source();
        if (route == null || source == null) {
            return true;
        }
        TreeView tree = group.fabric.tree(SourceGroup.of(source, group.address));
        Set<String> unreachable = group.fabric.topology().unreachable();
        if (tree != null && tree.unreachable().contains(out)) {
            return findings.stop(
                    Check.SWITCHES,
                    Verdict.PARTITIONED,
                    "The fabric is partitioned: no working links lead from "
                            + switchOf(tree.entry().iif()) + " to " + switchOf(out) + ".",
                    unreachable.isEmpty()
                            ? "Look for the missing link in ONOS's links. A port that is a PIM interface carries no tree."
                                    + unusedSwitches()
                            : "No new branch can lead through a switch that the controller cannot reach: "
                                    + unreachable.stream()
                                            .map(this::label)
                                            .sorted()
                                            .collect(Collectors.joining(", "))
                                    + ". Check its connection to ONOS, and the links.");
        }
        if (tree != null) {
            for (TreeView.Refusal refusal : tree.refusals()) {
                if (refusal.interfaceName().equals(out)) {
                    return full(refusal.load(), tree.kilobitsPerSecond());
                }
            }
            for (Shortfall shortfall : tree.shortfalls()) {
                if (shortfall.interfaceName().equals(out) && !check(shortfall)) {
                    return false;
                }
            }
            trace(tree.rules());
        }
        if (branch.isEmpty()) {
            return route.sinceLastPacket() == null || isHeldBackByTtl(route) || pending("The switches have");
        }
        Optional<Rule> refused = lastRuleWith(FlowStatus.FAILED);
        if (refused.isPresent()) {
            return findings.stop(
                    Check.SWITCHES,
                    Verdict.RULE_REFUSED,
                    "The switch " + label(refused.get().in()) + " is without the stream's rule, because "
                            + Objects.requireNonNullElse(refused.get().refusal(), "it has refused it") + ".",
                    "The rule is tried again. If the switch cannot take it, say in its profile what it lacks or how much"
                            + " it holds.");
        }
        return lastRuleWith(FlowStatus.PENDING)
                .or(() -> lastRuleWith(FlowStatus.ACCEPTED))
                .map(rule -> pending("The switch " + label(rule.in()) + " has"))
                .orElseGet(() -> findings.pass(Check.SWITCHES, "The rules are installed on " + path() + "."));
    }

    private boolean check(Shortfall shortfall) {
        String what = ShortfallText.of(shortfall, label(shortfall.device()));
        if (shortfall.cause().delivers) {
            return losses.add(what);
        }
        return findings.stop(
                Check.SWITCHES,
                shortfall.cause().isLackOfRoom() ? Verdict.TABLE_FULL : Verdict.SWITCH_LACKS_ABILITY,
                "The switches cannot carry the stream to " + out + ": " + what + ".",
                ShortfallText.adviceOn(shortfall));
    }

    private String unusedSwitches() {
        return group.fabric.unusedSwitches().stream()
                .limit(MOST_SWITCHES_NAMED)
                .map(unused -> " " + Objects.requireNonNullElse(unused.name(), unused.device())
                        + " is not used, because " + unused.reason() + ".")
                .collect(Collectors.joining());
    }

    /** Returns sentences about what the stream goes without, and about what rests on the operator's own rules; or none. */
    String caveat() {
        return (losses.isEmpty() ? "" : " But " + String.join("; and ", losses) + ".")
                + branch.stream()
                        .skip(1)
                        .map(rule -> group.fabric.entryTable(rule.in().device()))
                        .filter(table -> table > 0)
                        .findFirst()
                        .map(table -> " Past the first switch, that holds only if your own rules lead to table " + table
                                + ".")
                        .orElse("");
    }

    /** The switches in the order that the stream passes them. */
    String path() {
        return branch.stream().map(rule -> label(rule.in())).collect(Collectors.joining(" > "));
    }

    private boolean isHeldBackByTtl(RouteView route) {
        return route.oifs().stream()
                .anyMatch(oif -> oif.interfaceName().equals(out) && oif.state() == OifView.State.TTL_THRESHOLD);
    }

    private boolean full(PortLoad load, long needed) {
        String port = label(load.port()) + " port " + load.port().number();
        String what = group.fabric.topology().links().stream()
                .filter(link -> link.from().equals(load.port()))
                .map(link -> "The link from " + port + " to " + label(link.to()))
                .findFirst()
                .orElse("The edge at " + port);
        return findings.stop(
                Check.SWITCHES,
                Verdict.LINK_FULL,
                what + " is full: " + load.booked() + " of its " + load.capacity() + " kbit/s are booked, the stream"
                        + " needs " + needed + ", and no other path has room.",
                "It starts by itself when another stream leaves. Or add a link, or change \"bookings\" or"
                        + " \"capacities\" in \"bandwidth\".");
    }

    private boolean pending(String subject) {
        return findings.stop(
                Check.SWITCHES,
                Verdict.RULE_PENDING,
                subject + " not yet been seen to hold the stream's rule.",
                "Ask again in a few seconds. If it stays so, check the connection between the switch and ONOS.");
    }

    private void trace(List<Rule> rules) {
        Optional<Rule> next =
                rules.stream().filter(rule -> rule.exits().contains(out)).findFirst();
        while (next.isPresent()) {
            branch.addFirst(next.get());
            Port in = next.get().in();
            next = rules.stream()
                    .filter(rule ->
                            rule.links().stream().anyMatch(link -> link.to().equals(in)))
                    .findFirst();
        }
    }

    /** Rules go in from the leaves, so the switch nearest to the receiver is the one that holds the others up. */
    private Optional<Rule> lastRuleWith(FlowStatus status) {
        return branch.stream().filter(rule -> rule.status() == status).reduce((earlier, later) -> later);
    }

    private String switchOf(@Nullable String name) {
        return Optional.ofNullable(name)
                .flatMap(group::edge)
                .map(edge -> label(edge.port()) + " (" + name + ")")
                .orElse("the ingress");
    }

    private String label(Port port) {
        return label(port.device());
    }

    private String label(String device) {
        String name = group.fabric.nameOf(device);
        return name == null ? device : name;
    }
}
