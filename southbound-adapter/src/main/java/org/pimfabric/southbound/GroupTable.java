package org.pimfabric.southbound;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.onosproject.net.DeviceId;
import org.onosproject.net.group.Group.GroupState;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupService;
import org.pimfabric.fabric.rules.Bucket;

/** The groups of one switch during one connection. A group lives as long as a flow names it, and a little longer. */
final class GroupTable {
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
        final GroupDescription description;

        private final List<Bucket> buckets;

        /** The fast-failover groups that this one hands copies to. They come before it and go after it. */
        private final List<Shared> chained = new ArrayList<>();

        private final List<Runnable> waiting = new ArrayList<>();
        private int users;
        private int releases;
        private boolean ready;
        private boolean proven;
        private boolean creating;

        private Shared(List<Bucket> buckets) {
            this.buckets = buckets;
            Map<Bucket, GroupDescription> delegates = new HashMap<>();
            for (Bucket bucket : buckets) {
                if (buckets.size() > 1 && bucket.backup() != null) {
                    Shared failover = acquire(List.of(bucket));
                    chained.add(failover);
                    delegates.put(bucket, failover.description);
                }
            }
            context.tally.add(Tally.Count.GROUPS_ADDED);
            description = context.pipeline.group(device, buckets, context.nextGroupSerial(), delegates);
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

        /** ONOS forgets a group that the switch refuses; the flows that name it are the first to tell. */
        void doubt() {
            ready = false;
        }

        private void create(int attempts) {
            creating = true;
            context.loop.offload(this::ensureStored, stored -> {
                ready = stored.isPresent() && stored.get() != Found.MISSING;
                proven = stored.isPresent() && stored.get() == Found.KEPT && attempts == PATIENCE;
                if (!ready && attempts > 1 && !closed) {
                    long delay = Math.min(FIRST_RETRY_MILLIS << (PATIENCE - attempts), LAST_RETRY_MILLIS);
                    context.loop.schedule(delay, () -> create(attempts - 1));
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
            for (Shared failover : chained) {
                if (failover.ensureStored() == Found.MISSING) {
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
                    && chained.stream().allMatch(failover -> failover.isIn(found));
        }

        void release() {
            users--;
            removeIfIdle();
        }

        private void removeIfIdle() {
            if (users > 0) {
                return;
            }
            int release = ++releases;
            context.loop.schedule(LINGER_MILLIS, () -> {
                if (users == 0 && release == releases && !creating && groups.remove(buckets, this)) {
                    remove(description);
                    chained.forEach(Shared::release);
                }
            });
        }
    }

    private final Context context;
    private final DeviceId device;
    private final GroupService service;
    private final Map<List<Bucket>, Shared> groups = new HashMap<>();
    private boolean closed;

    GroupTable(Context context, DeviceId device) {
        this.device = device;
        this.context = context;
        service = context.onos.groups();
    }

    /** The caller must release the group once its flow is gone. */
    Shared acquire(List<Bucket> buckets) {
        Shared shared = groups.get(buckets);
        if (shared == null) {
            shared = new Shared(buckets);
            groups.put(buckets, shared);
        }
        shared.users++;
        return shared;
    }

    /** Puts back the groups that ONOS has lost, and removes those of ours that nothing here knows. */
    void audit(Inventory found, boolean removeStrays) {
        Set<Integer> known = new HashSet<>();
        for (Shared shared : groups.values()) {
            known.add(shared.description.givenGroupId());
            if (shared.ready && !shared.creating && !shared.isIn(found)) {
                shared.create(PATIENCE);
            }
        }
        for (var group : found.groupsInRemovalOrder()) {
            if (removeStrays && !known.contains(group.id().id())) {
                remove(group);
            }
        }
    }

    private void remove(GroupDescription group) {
        context.loop.offload(
                () -> {
                    service.removeGroup(group.deviceId(), group.appCookie(), group.appId());
                    return group;
                },
                removed -> removed.ifPresent(done -> context.tally.add(Tally.Count.GROUPS_REMOVED)));
    }

    /** The switch has gone. Its groups are swept away when it returns. */
    void close() {
        closed = true;
        groups.clear();
    }
}
