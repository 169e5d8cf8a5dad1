package org.pimfabric.southbound;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.onosproject.net.group.Group.GroupState;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupService;
import org.pimfabric.fabric.rules.Group;

/** The groups of one switch during one connection. A group lives as long as a flow names it, and a little longer. */
final class GroupTable {
    /** A switch may use a deleted flow's group a moment longer, and a receiver who left often comes straight back. */
    static final long LINGER_MILLIS = 1_000;

    private static final long RETRY_MILLIS = 200;

    /** Adds are parked until ONOS first audits a switch's groups, normally a second after it connects. */
    private static final int PATIENCE = 50;

    /** A group and its users. */
    final class Shared {
        final GroupDescription description;

        private final Group group;
        private final List<Runnable> waiting = new ArrayList<>();
        private int users;
        private int releases;
        private boolean ready;
        private boolean creating;

        private Shared(Group group) {
            this.group = group;
            description = context.pipeline.group(group, context.nextGroupSerial());
        }

        /** Whether the group has been sent, so that a flow sent now follows it on the wire. */
        boolean isReady() {
            return ready;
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
                ready = stored.orElse(false);
                if (!ready && attempts > 1 && !closed) {
                    context.loop.schedule(RETRY_MILLIS, () -> create(attempts - 1));
                    return;
                }
                creating = false;
                List<Runnable> woken = List.copyOf(waiting);
                waiting.clear();
                woken.forEach(Runnable::run);
                removeIfIdle();
            });
        }

        private boolean ensureStored() {
            if (isStored()) {
                return true;
            }
            service.addGroup(description);
            boolean stored = isStored();
            if (stored) {
                context.tally.add(Tally.Count.GROUPS_ADDED);
            }
            return stored;
        }

        private boolean isStored() {
            var stored = service.getGroup(description.deviceId(), description.appCookie());
            return stored != null && stored.state() != GroupState.PENDING_DELETE;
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
                if (users == 0 && release == releases && !creating && groups.remove(group, this)) {
                    remove(description);
                }
            });
        }
    }

    private final Context context;
    private final GroupService service;
    private final Map<Group, Shared> groups = new HashMap<>();
    private boolean closed;

    GroupTable(Context context) {
        this.context = context;
        service = context.onos.groups();
    }

    /** The caller must release the group once its flow is gone. */
    Shared acquire(Group group) {
        Shared shared = groups.computeIfAbsent(group, Shared::new);
        shared.users++;
        return shared;
    }

    /** Puts back the groups that ONOS has lost, and removes those of ours that nothing here knows. */
    void audit(Inventory found) {
        Set<Integer> known = new HashSet<>();
        for (Shared shared : groups.values()) {
            known.add(shared.description.givenGroupId());
            if (shared.ready && !shared.creating && !found.groups.containsKey(shared.description.givenGroupId())) {
                shared.create(PATIENCE);
            }
        }
        found.groups.forEach((id, group) -> {
            if (!known.contains(id)) {
                remove(group);
            }
        });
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
