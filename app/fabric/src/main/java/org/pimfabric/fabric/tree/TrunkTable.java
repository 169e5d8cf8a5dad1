package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.topology.Fingerprint;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.trunk.Trunk;

/**
 * The trunks that trees use, by id. A shared trunk carries every unbooked stream of one lane from one switch to one set
 * of others, and is moved as a whole. A fixed trunk never changes: its streams move to another.
 */
final class TrunkTable {
    private static final class Row {
        final long id;
        final Set<String> leaves;

        /** That of its first stream, for the lane and the protection. Null for a fixed trunk. */
        final @Nullable Demand demand;

        Trunk trunk;

        /** Whether it was laid while a switch was unreachable, and may be bettered when that returns. */
        boolean provisional;

        int users;

        Row(long id, Set<String> leaves, @Nullable Demand demand, Trunk trunk) {
            this.id = id;
            this.leaves = Set.copyOf(leaves);
            this.demand = demand;
            this.trunk = trunk;
        }
    }

    private final BiConsumer<Long, Trunk> onMove;
    private final Map<Long, Row> rows = new LinkedHashMap<>();
    private final List<Row> perhapsUnused = new ArrayList<>();

    TrunkTable(BiConsumer<Long, Trunk> onMove) {
        this.onMove = onMove;
    }

    Trunk get(long id) {
        return row(id).trunk;
    }

    private Row row(long id) {
        return Objects.requireNonNull(rows.get(id));
    }

    long fixed(Trunk trunk) {
        return add(new Row(trunk.fingerprint(), trunk.leaves(), null, trunk));
    }

    /** Returns the id of the shared trunk for a stream, given that of the trunk on which it runs now. */
    long shared(PlanningInputs inputs, Demand demand, String root, Set<String> leaves, @Nullable Long current) {
        Row now = current == null || !get(current).root().equals(root) ? null : row(current);
        if (now != null && (serves(now, demand, leaves) || inputs.paths.isUnreachable(root))) {
            return now.id;
        }
        long id = Fingerprint.add(Fingerprint.add(demand.protect() ? 1 : 0, root), demand.lane());
        for (String leaf : new TreeSet<>(leaves)) {
            id = Fingerprint.add(id, leaf);
        }
        Row usual = rows.get(id);
        if (usual != null && (inputs.everySwitchIsReachable() || inputs.paths.isUnreachable(root))) {
            return id;
        }
        Trunk trunk = lay(inputs, demand, root, leaves, now == null ? null : now.trunk);
        if (usual != null) {
            if (usual.trunk.equals(trunk)
                    || usual.trunk.leaves().size() > trunk.leaves().size()) {
                return id;
            }
            // The usual trunk stays for its running streams, but may lead through a switch that new ones must avoid.
            id = Fingerprint.add(id, trunk.fingerprint());
        }
        Row row = new Row(id, leaves, demand, trunk);
        row.provisional = !inputs.everySwitchIsReachable();
        return add(row);
    }

    private static boolean serves(Row row, Demand demand, Set<String> leaves) {
        return row.demand != null
                && row.demand.lane() == demand.lane()
                && row.demand.protect() == demand.protect()
                && row.leaves.equals(leaves);
    }

    private static Trunk lay(
            PlanningInputs inputs, Demand demand, String root, Set<String> leaves, @Nullable Trunk earlier) {
        List<Link> links = earlier == null ? List.of() : earlier.links();
        LinkChoice choice = LinkChoice.of(inputs, demand, root, leaves, links, LinkChoice.Keep.NONE);
        return TrunkBuilder.build(inputs, demand, choice, leaves, earlier);
    }

    private long add(Row row) {
        if (rows.putIfAbsent(row.id, row) == null) {
            perhapsUnused.add(row);
        }
        return row.id;
    }

    void retain(long id) {
        row(id).users++;
    }

    void release(long id) {
        if (--row(id).users == 0) {
            perhapsUnused.add(row(id));
        }
    }

    void dropUnused() {
        perhapsUnused.stream().filter(row -> row.users == 0).forEach(row -> rows.remove(row.id, row));
        perhapsUnused.clear();
    }

    /** Lays some of the shared trunks again. */
    void reroute(PlanningInputs inputs, Predicate<Trunk> which) {
        rows.values().stream().filter(row -> which.test(row.trunk)).forEach(row -> reroute(inputs, row));
    }

    void rerouteProvisional(PlanningInputs inputs) {
        rows.values().stream().filter(row -> row.provisional).forEach(row -> reroute(inputs, row));
    }

    private void reroute(PlanningInputs inputs, Row row) {
        if (row.demand != null) {
            Trunk trunk = lay(inputs, row.demand, row.trunk.root(), row.leaves, row.trunk);
            row.provisional = !inputs.everySwitchIsReachable();
            if (!trunk.equals(row.trunk)) {
                row.trunk = trunk;
                onMove.accept(row.id, trunk);
            }
        }
    }
}
