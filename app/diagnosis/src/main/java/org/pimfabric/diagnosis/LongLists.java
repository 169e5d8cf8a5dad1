package org.pimfabric.diagnosis;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.RouteView;

/** The lists that grow with the number of streams. They are read in short turns, with the protocol running between. */
final class LongLists {
    static final int ROWS_PER_TURN = 256;

    /** Takes the rows that follow a place. A null source is the end of the group, and the unspecified one its (*,G). */
    private interface Table<T> {
        List<T> after(@Nullable Address group, @Nullable Address source);
    }

    /** A route, and its tree if it has one. */
    private static final class Stream {
        final RouteView route;
        final @Nullable TreeView tree;

        Stream(RouteView route, @Nullable TreeView tree) {
            this.route = route;
            this.tree = tree;
        }
    }

    private final Loop loop;
    private final Query query;
    private final Filter filter;

    LongLists(Loop loop, Query query) {
        this.loop = loop;
        this.query = query;
        this.filter = new Filter(query);
    }

    ObjectNode groups() {
        Table<MembershipView> table =
                (group, source) -> loop.ask((router, fabric) -> router.memberships(group, ROWS_PER_TURN));
        return page(
                "groups",
                table,
                each -> Cursor.at(each.group(), null),
                each -> filter.on(each.interfaceName()) && filter.source(each),
                Rows::of);
    }

    ObjectNode routes() {
        Table<RouteView> table =
                (group, source) -> loop.ask((router, fabric) -> router.routes(group, source, ROWS_PER_TURN));
        return page("routes", table, LongLists::placeOf, this::matches, Rows::of);
    }

    ObjectNode trees() {
        Edges edges = new Edges(loop.ask((router, fabric) -> fabric.edges()));
        Table<Stream> table = (group, source) -> loop.ask((router, fabric) -> {
            List<Stream> streams = new ArrayList<>();
            for (RouteView route : router.routes(group, source, ROWS_PER_TURN)) {
                Address sender = route.source();
                TreeView tree = sender != null && filter.source(sender)
                        ? fabric.tree(SourceGroup.of(sender, route.group()))
                        : null;
                streams.add(new Stream(route, tree));
            }
            return streams;
        });
        return page(
                "trees",
                table,
                each -> placeOf(each.route),
                each -> each.tree != null
                        && filter.touches(each.tree.entry().iif(), FabricRows.oifs(each.tree).stream()),
                each -> FabricRows.tree(Objects.requireNonNull(each.tree), each.route, edges));
    }

    private static Cursor placeOf(RouteView route) {
        return Cursor.at(route.group(), route.source());
    }

    private boolean matches(RouteView route) {
        return filter.source(route.source())
                && filter.touches(route.iif(), route.oifs().stream().map(OifView::interfaceName));
    }

    private <T> ObjectNode page(
            String name,
            Table<T> table,
            Function<T, Cursor> placeOf,
            Predicate<T> wanted,
            Function<T, ObjectNode> row) {
        int limit = query.limit();
        Cursor start = query.after(Cursor::parse);
        if (start == null && filter.groups != null) {
            start = Cursor.at(filter.groups.address(), null);
        }
        ArrayNode rows = Json.texts(List.of());
        Cursor place = null;
        for (List<T> batch = from(table, start); !batch.isEmpty(); ) {
            for (T each : batch) {
                Cursor key = placeOf.apply(each);
                place = place != null && key.hasKeyOf(place) ? place.following() : key;
                if (!filter.group(place.group())) {
                    return Json.page(name, rows, null);
                }
                boolean alreadyRead = start != null && place.hasKeyOf(start) && place.index() < start.index();
                if (alreadyRead || !wanted.test(each)) {
                    continue;
                }
                if (rows.size() == limit) {
                    return Json.page(name, rows, place.toString());
                }
                rows.add(row.apply(each));
            }
            Cursor last = placeOf.apply(batch.get(batch.size() - 1));
            batch = table.after(
                    last.group(),
                    Objects.requireNonNullElse(
                            last.source(), last.group().family().unspecified()));
        }
        return Json.page(name, rows, null);
    }

    private static <T> List<T> from(Table<T> table, @Nullable Cursor start) {
        if (start == null) {
            return table.after(null, null);
        }
        Address source = start.source();
        return source == null
                ? table.after(Cursor.before(start.group()), null)
                : table.after(start.group(), Cursor.before(source));
    }
}
