package org.pimfabric.diagnosis;

import static org.pimfabric.diagnosis.Json.seconds;
import static org.pimfabric.diagnosis.Json.text;
import static org.pimfabric.diagnosis.Json.word;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.router.config.MembershipConfig;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.view.AssertView;
import org.pimfabric.router.view.BsrView;
import org.pimfabric.router.view.CounterView;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.NeighborView;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RpView;
import org.pimfabric.router.view.RpfView;

/** The router's snapshots as rows of JSON. */
final class Rows {
    private Rows() {}

    static ObjectNode of(InterfaceView view, Edge edge) {
        Address primary = view.addresses().get(0).address();
        ObjectNode row = FabricRows.edge(edge)
                .put("family", word(primary.family()))
                .put("mac", text(edge.mac()))
                .put("up", view.up())
                .put("dr", text(view.dr()))
                .put("isDr", primary.equals(view.dr()))
                .put("drPriority", view.config().drPriority())
                .put("querier", text(view.querier()))
                .put("neighbors", view.neighbors())
                .put("helloIntervalSeconds", seconds(view.config().helloPeriod()))
                .put("membership", membership(view.config().membership(), primary.family()));
        row.set("addresses", Json.texts(view.addresses()));
        row.set("boundaries", Json.texts(view.config().boundaries()));
        return row;
    }

    private static String membership(MembershipConfig config, Family family) {
        if (!config.enabled()) {
            return "off";
        }
        return family == Family.IPV4 ? "igmpv" + config.igmpVersion() : "mldv" + config.mldVersion();
    }

    static ObjectNode of(NeighborView view) {
        ObjectNode row = Json.object()
                .put("interface", view.interfaceName())
                .put("address", text(view.address()))
                .put("drPriority", view.drPriority())
                .put("generationId", view.generationId())
                .put("isDr", view.dr())
                .put("stateRefresh", view.stateRefreshCapable());
        row.set("secondaryAddresses", Json.texts(view.secondaryAddresses()));
        return timed(row, view.uptime(), view.expires());
    }

    static ObjectNode of(MembershipView view) {
        ObjectNode row = Json.object()
                .put("interface", view.interfaceName())
                .put("group", text(view.group()))
                .put("mode", view.anySource() ? "exclude" : "include")
                .put("origin", word(view.origin()))
                .put("version", view.version() == 0 ? null : Integer.valueOf(view.version()))
                .put("lastReporter", text(view.lastReporter()))
                .put("ignoredBecause", view.ignoredBecause());
        row.set("sources", Json.texts(view.sources()));
        row.set("hosts", Json.texts(view.hosts()));
        return timed(row, view.uptime(), view.expires());
    }

    static ObjectNode of(RpView view, RpfView way, @Nullable Boolean elected) {
        ObjectNode row = Json.object()
                .put("groups", text(view.groups()))
                .put("address", text(view.address()))
                .put("origin", word(view.origin()))
                .put("priority", view.priority())
                .put("learnedFrom", text(view.learnedFrom()))
                .put("local", way.kind() == RpfView.Kind.LOCAL)
                .put("rpfInterface", way.interfaceName())
                .put("rpfNeighbor", text(way.neighbor()))
                .put("elected", elected);
        return timed(row, view.uptime(), view.expires());
    }

    static ObjectNode of(BsrView view) {
        return Json.object()
                .put("scope", text(view.scope()))
                .put("state", view.state())
                .put("address", text(view.address()))
                .put("priority", view.priority())
                .put("hashMaskLength", view.hashMaskLength())
                .put("expiresSeconds", seconds(view.expires()));
    }

    static ObjectNode of(RouteView view) {
        ForwardingEntry entry = view.entry();
        ObjectNode row = Json.object()
                .put("source", text(view.source()))
                .put("group", view.group().isRoutableGroup() ? text(view.group()) : null)
                .put("mode", word(view.mode()))
                .put("rp", text(view.rp()))
                .put("flags", view.flags())
                .put("iif", view.iif())
                .put("rpfNeighbor", text(view.rpfNeighbor()))
                .put("upstream", word(view.upstream()))
                .put("register", word(view.register()))
                .put("tree", entry == null ? null : word(entry.tree()))
                .put("packets", view.packets())
                .put("packetsPerSecond", view.packetsPerSecond())
                .put("bitsPerSecond", view.bitsPerSecond())
                .put("idleSeconds", seconds(view.sinceLastPacket()));
        row.set("oifs", Json.array(view.oifs(), Rows::of));
        row.set("asserts", Json.array(view.asserts(), Rows::of));
        return timed(row, view.uptime(), view.expires());
    }

    private static ObjectNode of(OifView view) {
        boolean forwarding = view.state() == OifView.State.FORWARDING || view.state() == OifView.State.PRUNE_PENDING;
        ObjectNode row = Json.object()
                .put("interface", view.interfaceName())
                .put("reason", word(view.reason()))
                .put("state", word(view.state()))
                .put("forwarding", forwarding);
        return timed(row, view.uptime(), view.expires());
    }

    private static ObjectNode of(AssertView view) {
        return Json.object()
                .put("interface", view.interfaceName())
                .put("won", view.won())
                .put("winner", text(view.winner()))
                .put("sharedTree", view.sharedTree())
                .put("preference", view.preference())
                .put("metric", view.metric())
                .put("expiresSeconds", seconds(view.expires()));
    }

    static ObjectNode of(EventView view, long clockOffset) {
        return Json.object()
                .put("sequence", view.sequence())
                .put("time", Json.time(Instant.ofEpochMilli(view.time() + clockOffset)))
                .put("kind", word(view.kind()))
                .put("interface", view.interfaceName())
                .put("source", text(view.source()))
                .put("group", text(view.group()))
                .put("change", view.change())
                .put("cause", view.cause());
    }

    static ObjectNode of(CounterView view) {
        return Json.object()
                .put("interface", view.interfaceName())
                .put("family", word(view.family()))
                .put("kind", word(view.kind()))
                .put("name", view.name())
                .put("count", view.count());
    }

    static ObjectNode of(LimitView view) {
        return Json.object()
                .put("interface", view.interfaceName())
                .put("family", word(view.family()))
                .put("kind", word(view.kind()))
                .put("used", view.used())
                .put("limit", view.limit())
                .put("refused", view.refused())
                .put("lastRefusedSeconds", seconds(view.sinceLastRefusal()));
    }

    static ObjectNode dataPlaneCounter(String name, long count) {
        return Json.object()
                .putNull("interface")
                .putNull("family")
                .put("kind", "data-plane")
                .put("name", name)
                .put("count", count);
    }

    private static ObjectNode timed(ObjectNode row, long uptime, @Nullable Long expires) {
        return row.put("uptimeSeconds", seconds(uptime)).put("expiresSeconds", seconds(expires));
    }
}
