package org.pimfabric.southbound.reconcile;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.group.DefaultGroupDescription;
import org.onosproject.net.group.DefaultGroupKey;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.Group.GroupState;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupService;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.packets.Refusal;
import org.pimfabric.southbound.pipeline.BucketText;
import org.pimfabric.southbound.pipeline.GroupShape;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The groups of one switch. A group lives as long as a flow names it, and a little longer. */
final class GroupTable {
    private static final Logger LOG = LoggerFactory.getLogger(GroupTable.class);

    /** A switch may use a deleted flow's group a moment longer, and a receiver who left often comes straight back. */
    static final long LINGER_MILLIS = 1_000;

    /** In a cluster, a switch's master stores the group a moment after this node has asked. */
    private static final long FIRST_RETRY_MILLIS = 5;

    /** Adds are parked until ONOS first audits a switch's groups, normally a second after it connects. */
    private static final long LAST_RETRY_MILLIS = 320;

    private static final int PATIENCE = 36;

    private enum Found {
        KEPT,
        ADDED,
        MISSING
    }

    /** A group and its users. */
    final class Shared {
        private final GroupDescription description;
        private final GroupShape shape;

        /** The groups that this one hands packets to. They come before it and go after it. */
        private final List<Shared> chained = new ArrayList<>();

        private final List<Runnable> waiting = new ArrayList<>();
        private int users;
        private int releases;
        private boolean ready;
        private boolean proven;
        private boolean creating;

        private Shared(GroupShape shape) {
            this.shape = shape;
            shape.chained().forEach(next -> chained.add(acquire(next)));
            List<GroupId> chainedIds = chained.stream().map(Shared::id).collect(Collectors.toList());
            GroupDescription earlier = claimLeftover(shape, chainedIds);
            description = earlier != null ? earlier : describe(shape, chainedIds);
            ready = earlier != null;
            if (earlier == null) {
                services.counters.add(DataPlaneCounters.Count.GROUPS_ADDED);
            }
        }

        GroupId id() {
            return new GroupId(description.givenGroupId());
        }

        /** Whether the group has been sent, so that a flow sent now follows it on the wire. */
        boolean isReady() {
            return ready;
        }

        /** Whether ONOS still had the group when it was last doubted, so that it is not why a flow is refused. */
        boolean isProven() {
            return ready && proven;
        }

        /** Creates the group, and runs {@code then} when it is ready or ONOS has failed to take it. */
        void await(Runnable then) {
            waiting.add(then);
            if (!creating) {
                create(PATIENCE);
            }
        }

        /** The switch's last error about this group, or about one that it leads to. */
        @Nullable
        Refusal refusal() {
            return chained.stream()
                    .map(Shared::refusal)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(refusals.of(id()));
        }

        /** A rule that names it has been accepted, so its errors are over. */
        void accepted() {
            refusals.forget(id());
            chained.forEach(Shared::accepted);
        }

        /** ONOS forgets a group that the switch refuses; the flows that name it are the first to tell. */
        void doubt() {
            ready = false;
        }

        private void create(int attempts) {
            creating = true;
            services.loop.offload(this::ensureStored, stored -> {
                ready = stored.isPresent() && stored.get() != Found.MISSING;
                proven = stored.isPresent() && stored.get() == Found.KEPT && attempts == PATIENCE;
                if (!ready && attempts > 1 && !closed) {
                    long delay = Math.min(FIRST_RETRY_MILLIS << (PATIENCE - attempts), LAST_RETRY_MILLIS);
                    services.loop.schedule(delay, () -> create(attempts - 1));
                    return;
                }
                creating = false;
                List<Runnable> woken = List.copyOf(waiting);
                waiting.clear();
                woken.forEach(Runnable::run);
                removeIfIdle();
            });
        }

        /** Locked, because the groups that chain to this one ask too. */
        private synchronized Found ensureStored() {
            for (Shared next : chained) {
                if (next.ensureStored() == Found.MISSING) {
                    return Found.MISSING;
                }
            }
            if (isStored()) {
                return Found.KEPT;
            }
            service.addGroup(description);
            return isStored() ? Found.ADDED : Found.MISSING;
        }

        private boolean isStored() {
            var stored = service.getGroup(description.deviceId(), description.appCookie());
            return stored != null && stored.state() != GroupState.PENDING_DELETE;
        }

        private boolean isIn(Inventory found) {
            return found.groups.containsKey(description.givenGroupId())
                    && chained.stream().allMatch(next -> next.isIn(found));
        }

        void release() {
            users--;
            removeIfIdle();
        }

        private void removeIfIdle() {
            if (users > 0 || kept.test(description)) {
                return;
            }
            int release = ++releases;
            services.loop.schedule(LINGER_MILLIS, () -> {
                if (users == 0 && release == releases && !creating && groups.remove(shape, this)) {
                    ids.remove(description.givenGroupId());
                    remove(description);
                    chained.forEach(Shared::release);
                }
            });
        }
    }

    private final ReconcilerServices services;
    private final DeviceId device;
    private final GroupService service;
    private final Refusals refusals;
    private final Predicate<GroupDescription> kept;
    private final Map<GroupShape, Shared> groups = new LinkedHashMap<>();
    private final Set<Integer> ids = new HashSet<>();

    /** The groups that the switch held at the first contact and that nothing uses yet, by their buckets. */
    private final Map<String, Group> leftovers = new HashMap<>();

    /** The ids of the groups that were waiting to be deleted at the last audit. */
    private Set<Integer> leaving = Set.of();

    private boolean closed;

    /** {@code kept} tells the groups that stay when nothing uses them. */
    GroupTable(ReconcilerServices services, DeviceId device, Refusals refusals, Predicate<GroupDescription> kept) {
        this.refusals = refusals;
        this.device = device;
        this.services = services;
        this.kept = kept;
        service = services.onos.groups();
    }

    int size() {
        return groups.size();
    }

    /** The caller must release the group once its flow is gone. */
    Shared acquire(GroupShape shape) {
        Shared shared = groups.get(shape);
        if (shared == null) {
            shared = new Shared(shape);
            groups.put(shape, shared);
        }
        shared.users++;
        return shared;
    }

    void offer(Collection<Group> found) {
        found.stream()
                .filter(group -> group.state() == GroupState.ADDED)
                .forEach(group -> leftovers.put(BucketText.of(group), group));
    }

    private @Nullable GroupDescription claimLeftover(GroupShape shape, List<GroupId> chained) {
        if (leftovers.isEmpty()) {
            return null;
        }
        String buckets = BucketText.of(describe(shape, chained, 0));
        Group earlier = leftovers.get(buckets);
        // On OF-DPA the id says more than the buckets do.
        if (earlier == null
                || shape.id(earlier.id().id()) != earlier.id().id()
                || !ids.add(earlier.id().id())) {
            return null;
        }
        leftovers.remove(buckets);
        return describe(shape, chained, earlier.id().id());
    }

    /** ONOS compares only the ids of a switch's groups with its own, so it never notices wrong buckets. */
    void repairBuckets(Map<Integer, String> reported) {
        for (Shared shared : groups.values()) {
            GroupDescription wanted = shared.description;
            String found = reported.get(wanted.givenGroupId());
            if (found != null && !shared.creating && !found.equals(BucketText.of(wanted))) {
                LOG.warn("Group {} of {} has the wrong buckets, and is written again: {}", shared.id(), device, found);
                services.counters.add(DataPlaneCounters.Count.REPAIRS);
                services.loop.offload(
                        () -> {
                            service.setBucketsForGroup(
                                    device, wanted.appCookie(), wanted.buckets(), wanted.appCookie(), wanted.appId());
                            return wanted;
                        },
                        written -> {});
            }
        }
    }

    /** The key follows from the id, so a group that is kept is found again by the next run. */
    private GroupDescription describe(GroupShape shape, List<GroupId> chained) {
        int id = shape.id(services.nextGroupSerial());
        for (int tries = ids.size(); !ids.add(id) && tries > 0; tries--) {
            id = shape.id(services.nextGroupSerial());
        }
        return describe(shape, chained, id);
    }

    private GroupDescription describe(GroupShape shape, List<GroupId> chained, int id) {
        return new DefaultGroupDescription(
                device,
                shape.type(),
                new GroupBuckets(shape.toBuckets(chained)),
                new DefaultGroupKey(("pimfabric-" + id).getBytes(StandardCharsets.US_ASCII)),
                id,
                services.onos.appId());
    }

    /** Puts back the groups that ONOS has lost, and removes those of ours that nothing here knows. */
    void audit(Inventory found, boolean removeStrays) {
        for (Shared shared : groups.values()) {
            if (shared.ready && !shared.creating && !shared.isIn(found)) {
                shared.create(PATIENCE);
            }
        }
        for (var group : found.groupsInRemovalOrder()) {
            if (removeStrays && !ids.contains(group.id().id()) && !found.isInUse(group) && !kept.test(group)) {
                leftovers.values().remove(group);
                remove(group);
            }
        }
        repeatLostDeletes(found.groupsLeaving);
    }

    /**
     * ONOS sends a delete only once. If that is lost with a connection, the group stays in the switch for ever. One that
     * has arrived is confirmed by the next poll, which is due before the next audit.
     */
    private void repeatLostDeletes(List<Group> found) {
        for (Group group : found) {
            if (leaving.contains(group.id().id())) {
                services.counters.add(DataPlaneCounters.Count.REPAIRS);
                services.loop.offload(() -> deleteAgain(group), deleted -> {});
            }
        }
        leaving = found.stream().map(group -> group.id().id()).collect(Collectors.toSet());
    }

    /** On OF-DPA the same key may have been given to a new group since the audit. */
    private Group deleteAgain(Group group) {
        Group stored = service.getGroup(device, group.appCookie());
        if (stored != null && stored.state() == GroupState.PENDING_DELETE) {
            service.removeGroup(device, group.appCookie(), group.appId());
        }
        return group;
    }

    private void remove(GroupDescription group) {
        services.loop.offload(
                () -> {
                    service.removeGroup(group.deviceId(), group.appCookie(), group.appId());
                    return group;
                },
                removed -> removed.ifPresent(done -> services.counters.add(DataPlaneCounters.Count.GROUPS_REMOVED)));
    }

    /** The switch has been given up. */
    void close() {
        closed = true;
        groups.clear();
    }
}
