package org.pimfabric.diagnosis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.packet.Address;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RpView;

/** The lists that do not grow with the number of streams. Each is taken in one turn, and paged by position. */
final class ShortLists {
    private final Loop loop;
    private final Query query;
    private final Filter filter;

    ShortLists(Loop loop, Query query) {
        this.loop = loop;
        this.query = query;
        this.filter = new Filter(query);
    }

    ObjectNode interfaces() {
        Map<String, Edge> edges = loop.ask((router, fabric) -> fabric.edges()).stream()
                .collect(Collectors.toMap(Edge::name, Function.identity()));
        return page(
                "interfaces",
                loop.ask((router, fabric) -> router.interfaces()).stream()
                        .filter(each -> filter.on(each.config().name()))
                        .flatMap(each -> Stream.ofNullable(
                                        edges.get(each.config().name()))
                                .map(edge -> Rows.of(each, edge))));
    }

    ObjectNode neighbors() {
        return page(
                "neighbors",
                loop.ask((router, fabric) -> router.neighbors()).stream()
                        .filter(each -> filter.on(each.interfaceName()))
                        .map(Rows::of));
    }

    ObjectNode rps() {
        Address group = filter.onlyGroup();
        List<ObjectNode> rows = loop.ask((router, fabric) -> {
            RpView elected = group == null ? null : router.rpOf(group);
            List<RpView> rps = new ArrayList<>(router.rps());
            // An embedded RP is in no table.
            if (elected != null && rps.stream().noneMatch(each -> isSame(each, elected))) {
                rps.add(elected);
            }
            return rps.stream()
                    .filter(each -> filter.overlaps(each.groups()))
                    .map(each -> Rows.of(
                            each,
                            router.rpf(each.address()),
                            group == null ? null : Boolean.valueOf(elected != null && isSame(each, elected))))
                    .collect(Collectors.toList());
        });
        return page("rps", rows.stream());
    }

    private static boolean isSame(RpView one, RpView other) {
        return one.address().equals(other.address())
                && one.groups().equals(other.groups())
                && one.origin() == other.origin();
    }

    ObjectNode bsrs() {
        return page(
                "bsrs",
                loop.ask((router, fabric) -> router.bsrs()).stream()
                        .filter(each -> filter.overlaps(each.scope()))
                        .map(Rows::of));
    }

    ObjectNode counters() {
        Map<String, Long> dataPlane = loop.ask((router, fabric) -> new TreeMap<>(fabric.counters()));
        return page(
                "counters",
                Stream.concat(
                        loop.ask((router, fabric) -> router.counters()).stream()
                                .filter(each -> filter.on(each.interfaceName()))
                                .map(Rows::of),
                        dataPlane.entrySet().stream()
                                .filter(each -> filter.on(null))
                                .map(each -> Rows.dataPlaneCounter(each.getKey(), each.getValue()))));
    }

    ObjectNode limits() {
        return page(
                "limits",
                loop.ask((router, fabric) -> router.limits()).stream()
                        .filter(each -> filter.on(each.interfaceName()))
                        .map(Rows::of));
    }

    ObjectNode joins(StaticJoins joins) {
        return page("joins", joins.rows(filter));
    }

    /** Without a cursor, the newest events; with one, those that follow it. */
    ObjectNode events() {
        Long after = query.after(Query::count);
        int limit = query.limit();
        long start = Objects.requireNonNullElse(after, 0L);
        List<EventView> all = loop.ask((router, fabric) -> router.events(start));
        long clockOffset = loop.clockOffset();
        List<EventView> matching = all.stream()
                .filter(each -> filter.on(each.interfaceName()) && filter.group(each.group()))
                .filter(each -> filter.source(each.source()))
                .collect(Collectors.toList());
        int from = after == null ? Math.max(0, matching.size() - limit) : 0;
        List<EventView> shown = matching.subList(from, Math.min(matching.size(), from + limit));
        boolean more = from + limit < matching.size();
        List<EventView> read = more ? shown : all;
        long last = read.isEmpty() ? start : read.get(read.size() - 1).sequence();
        return Json.page("events", Json.array(shown, each -> Rows.of(each, clockOffset)), more ? "" + last : null)
                .put("last", last);
    }

    private ObjectNode page(String name, Stream<ObjectNode> rows) {
        long skipped = Objects.requireNonNullElse(query.after(Query::count), 0L);
        int limit = query.limit();
        List<ObjectNode> taken = rows.skip(skipped).limit(limit + 1L).collect(Collectors.toList());
        boolean more = taken.size() > limit;
        return Json.page(
                name,
                Json.array(more ? taken.subList(0, limit) : taken, Function.identity()),
                more ? String.valueOf(skipped + limit) : null);
    }
}
