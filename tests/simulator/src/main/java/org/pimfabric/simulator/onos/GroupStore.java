package org.pimfabric.simulator.onos;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.group.DefaultGroup;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.Group.GroupState;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;
import org.pimfabric.southbound.pipeline.BucketText;

/**
 * ONOS's groups for one switch. No barrier follows a group-mod, and a poll compares only ids: it neither repairs wrong
 * buckets nor repeats a lost delete.
 */
final class GroupStore {
    private final Conditions conditions;
    private final Connection connection;
    private final SwitchTables tables;
    private final Consumer<Map<Integer, String>> onBucketsRead;
    private final Map<GroupKey, DefaultGroup> stored = new LinkedHashMap<>();

    /** Additions wait here until the first poll of a connection. */
    private final Map<GroupKey, GroupDescription> parked = new LinkedHashMap<>();

    private long polledConnection = -1;

    /** The version of the tables when a poll last had nothing to do. Most polls are spared the comparison. */
    private int polledInStepAt = -1;

    GroupStore(
            Conditions conditions,
            Connection connection,
            SwitchTables tables,
            Consumer<Map<Integer, String>> onBucketsRead) {
        this.conditions = conditions;
        this.connection = connection;
        this.tables = tables;
        this.onBucketsRead = onBucketsRead;
    }

    @Nullable
    Group get(GroupKey key) {
        return stored.get(key);
    }

    Collection<? extends Group> all() {
        return stored.values();
    }

    /** A key that is in the store is ignored, even if its group is being deleted. */
    void add(GroupDescription description) {
        polledInStepAt = -1;
        if (stored.containsKey(description.appCookie())) {
            return;
        }
        if (polledConnection != connection.number()) {
            parked.put(description.appCookie(), description);
        } else {
            offer(store(description, GroupState.PENDING_ADD));
        }
    }

    void setBuckets(GroupKey key, GroupBuckets buckets) {
        DefaultGroup old = stored.get(key);
        if (old != null) {
            polledInStepAt = -1;
            Group changed = store(SwitchTables.withBuckets(old, buckets), GroupState.PENDING_UPDATE);
            connection.send(0, () -> {
                if (tables.group(changed.id()) != null) {
                    tables.putGroup(changed);
                }
            });
        }
    }

    void remove(GroupKey key) {
        DefaultGroup group = stored.get(key);
        if (group != null) {
            polledInStepAt = -1;
            group.setState(GroupState.PENDING_DELETE);
            connection.send(0, () -> tables.removeGroup(group.id().id()));
        }
    }

    private Group store(GroupDescription description, GroupState state) {
        DefaultGroup group = new DefaultGroup(new GroupId(description.givenGroupId()), description);
        group.setState(state);
        stored.put(description.appCookie(), group);
        return group;
    }

    /** ONOS forgets a group that the switch refuses, as it does one that chains to a group that it lacks. */
    private void offer(Group group) {
        connection.send(0, () -> {
            boolean whole = group.buckets().buckets().stream().allMatch(each -> tables.hasGroupsOf(each.treatment()));
            if (whole && !conditions.fault().getAsBoolean()) {
                tables.putGroup(group);
            } else {
                stored.remove(group.appCookie());
            }
        });
    }

    /** Whether the switch has each group that is in use, with its buckets. */
    @SuppressWarnings("ReferenceEquality") // Buckets that are equal may differ in the ports that they watch.
    boolean isInStep() {
        for (Group group : stored.values()) {
            GroupDescription found = tables.group(group.id());
            if (group.state() != GroupState.PENDING_DELETE && (found == null || found.buckets() != group.buckets())) {
                return false;
            }
        }
        return true;
    }

    void poll() {
        polledConnection = connection.number();
        if (polledInStepAt == tables.version()) {
            return;
        }
        Map<Integer, String> reading = new TreeMap<>();
        tables.groups.forEach((id, group) -> reading.put(id, BucketText.of(group)));
        Set<Integer> strays = new TreeSet<>(reading.keySet());
        for (DefaultGroup group : List.copyOf(stored.values())) {
            boolean found = strays.remove(group.id().id());
            if (group.state() == GroupState.PENDING_DELETE) {
                if (!found) {
                    stored.remove(group.appCookie());
                }
            } else if (found) {
                group.setState(GroupState.ADDED);
            } else {
                group.setState(GroupState.PENDING_ADD_RETRY);
                offer(group);
            }
        }
        strays.forEach(tables::removeGroup);
        polledInStepAt = isInStep() ? tables.version() : -1;
        parked.values().forEach(this::add);
        parked.clear();
        onBucketsRead.accept(reading);
    }
}
