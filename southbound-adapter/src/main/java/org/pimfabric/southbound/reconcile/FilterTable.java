package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flowobjective.Objective;
import org.onosproject.net.flowobjective.ObjectiveContext;
import org.onosproject.net.flowobjective.ObjectiveError;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.pipeline.VlanFilter;

/** The filtering objectives of one switch. ONOS keeps those of one port in order. */
final class FilterTable {
    /** A filter and its users. */
    final class Shared implements ObjectiveContext {
        private final VlanFilter filter;
        private final List<Runnable> waiting = new ArrayList<>();
        private int users;
        private boolean ready;
        private boolean asking;

        /** Whether it was ready at the last audit, so that the next must find its rule. */
        private boolean due;

        private Shared(VlanFilter filter) {
            this.filter = filter;
        }

        boolean isReady() {
            return ready;
        }

        /** Runs {@code then} when the driver has written the filter, or has failed to. */
        void await(Runnable then) {
            waiting.add(then);
            ask();
        }

        void release() {
            if (--users == 0) {
                filters.remove(filter, this);
            }
        }

        private void ask() {
            if (!asking) {
                asking = true;
                services.onos
                        .objectives()
                        .filter(
                                device,
                                filter.toObjective(services.onos.appId()).add(this));
            }
        }

        @Override
        public void onSuccess(Objective objective) {
            services.loop.execute(() -> answered(true));
        }

        @Override
        public void onError(Objective objective, ObjectiveError error) {
            services.loop.execute(() -> answered(false));
        }

        private void answered(boolean written) {
            asking = false;
            ready |= written;
            List<Runnable> woken = List.copyOf(waiting);
            waiting.clear();
            woken.forEach(Runnable::run);
        }
    }

    private final ReconcilerServices services;
    private final DeviceId device;
    private final Map<VlanFilter, Shared> filters = new HashMap<>();
    private Set<VlanFilter> strays = Set.of();

    FilterTable(ReconcilerServices services, DeviceId device) {
        this.services = services;
        this.device = device;
    }

    /** The caller must release the filter once its flow is gone. */
    Shared acquire(VlanFilter filter) {
        Shared shared = filters.computeIfAbsent(filter, Shared::new);
        shared.users++;
        return shared;
    }

    /** Asks again for lost filters, and withdraws those that two audits running have found unused. */
    void audit(Inventory found, boolean removeStrays) {
        Set<VlanFilter> present = new HashSet<>(found.filters.values());
        Set<VlanFilter> unused = new HashSet<>(present);
        for (Shared shared : filters.values()) {
            unused.remove(shared.filter);
            unused.remove(shared.filter.companion());
            if (shared.due && !present.contains(shared.filter)) {
                services.counters.add(DataPlaneCounters.Count.REPAIRS);
                shared.ask();
            }
            shared.due = shared.ready;
        }
        if (removeStrays) {
            unused.stream()
                    .filter(strays::contains)
                    .forEach(filter -> Inventory.withdraw(services.onos, device, filter));
        }
        strays = unused;
    }
}
