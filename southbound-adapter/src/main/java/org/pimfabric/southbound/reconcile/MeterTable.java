package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.meter.Band;
import org.onosproject.net.meter.DefaultBand;
import org.onosproject.net.meter.DefaultMeterRequest;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterContext;
import org.onosproject.net.meter.MeterFailReason;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterRequest;
import org.onosproject.net.meter.MeterState;
import org.pimfabric.southbound.DataPlaneCounters;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The meters of one switch. A flow is better unmetered than missing, so a meter that cannot be
 * had is done without. Unless the switch itself has refused it, it is asked for again at each audit.
 */
final class MeterTable {
    private static final Logger LOG = LoggerFactory.getLogger(MeterTable.class);

    /** ONOS sends a meter in its own time, and does not report a flow that the switch refuses for want of one. */
    private static final long SENDING_MILLIS = 250;

    /** A switch's meter features may become known a moment after the switch does. */
    private static final int ATTEMPTS = 4;

    /** ONOS confirms a meter at its next poll, which is due before the second audit. */
    private static final int AUDITS_TO_CONFIRM = 2;

    /** ONOS often sends a meter twice, and the rest say nothing of the switch. The audit judges these. */
    private static final Set<MeterFailReason> NOT_REFUSALS = Set.of(
            MeterFailReason.EXISTING_METER,
            MeterFailReason.TIMEOUT,
            MeterFailReason.UNKNOWN,
            MeterFailReason.UNKNOWN_DEVICE);

    /** A meter and its users. */
    final class Shared implements MeterContext {
        private final RateLimit meter;
        private final List<Runnable> waiting = new ArrayList<>();
        private @Nullable MeterId id;
        private int users;
        private int unconfirmedAudits;
        private boolean ready;
        private boolean creating;

        /** Whether the switch will not hold this meter. Each new try would cut its flows off for a while. */
        private boolean refused;

        private Shared(RateLimit meter) {
            this.meter = meter;
        }

        /** Whether {@link #id} is known, or known not to be had. */
        boolean isReady() {
            return ready;
        }

        @Nullable
        MeterId id() {
            return id;
        }

        void await(Runnable then) {
            waiting.add(then);
        }

        void release() {
            users--;
            if (users == 0 && !creating) {
                meters.remove(meter, this);
            }
        }

        private void create(int attempts) {
            creating = true;
            services.loop.offload(
                    this::submit,
                    submitted -> services.loop.schedule(
                            SENDING_MILLIS,
                            () -> submitted
                                    .flatMap(given -> given)
                                    .ifPresentOrElse(given -> settle(refused ? null : given), () -> failed(attempts))));
        }

        private Optional<MeterId> submit() {
            Band band = DefaultBand.builder()
                    .ofType(Band.Type.DROP)
                    .withRate(meter.rate())
                    .burstSize(meter.rate())
                    .build();
            try {
                return Optional.of(Inventory.idOf(services.onos
                        .meters()
                        .submit(DefaultMeterRequest.builder()
                                .fromApp(services.onos.appId())
                                .forDevice(device)
                                .withUnit(meter.unit())
                                .burst()
                                .withContext(this)
                                .withBands(List.of(band))
                                .add())));
            } catch (RuntimeException noMeterFree) {
                LOG.debug("{} gives no meter", device, noMeterFree);
                return Optional.empty();
            }
        }

        /** Runs on one of ONOS's threads. ONOS keeps a refused meter, and offers it to the switch at every poll. */
        @Override
        public void onError(MeterRequest request, MeterFailReason reason) {
            if (!NOT_REFUSALS.contains(reason)) {
                services.loop.execute(() -> {
                    refused = true;
                    if (!creating) {
                        settle(null);
                    }
                });
            }
        }

        private void failed(int attempts) {
            if (attempts > 1 && !closed) {
                create(attempts - 1);
            } else {
                settle(null);
            }
        }

        private void settle(@Nullable MeterId newId) {
            if (newId == null && (!ready || id != null) && !closed) {
                services.counters.add(DataPlaneCounters.Count.METERS_UNAVAILABLE);
                LOG.warn("{} has no meter for {}, so their rate is not limited", device, meter.subject());
            }
            boolean changed = ready && (id != null || newId != null);
            id = newId;
            unconfirmedAudits = 0;
            creating = false;
            ready = true;
            waiting.forEach(Runnable::run);
            waiting.clear();
            if (changed && !closed) {
                onChange.run();
            }
        }

        private void audit(Inventory found) {
            var stored = found.meters.get(id);
            if (id == null) {
                create(1);
            } else if (stored != null && stored.state() == MeterState.ADDED) {
                unconfirmedAudits = 0;
            } else if (++unconfirmedAudits > (stored == null ? 1 : AUDITS_TO_CONFIRM)) {
                refused = stored != null;
                settle(null);
            }
        }
    }

    private final ReconcilerServices services;
    private final DeviceId device;
    private final Runnable onChange;
    private final Map<RateLimit, Shared> meters = new LinkedHashMap<>();

    /** The meters that the switch held at the first contact and that nothing uses yet. */
    private final Map<MeterId, Meter> leftovers = new LinkedHashMap<>();

    private Set<MeterId> strays = Set.of();
    private boolean closed;

    /** {@code onChange} runs when a meter in use gets another id, or loses it. */
    MeterTable(ReconcilerServices services, DeviceId device, Runnable onChange) {
        this.services = services;
        this.device = device;
        this.onChange = onChange;
    }

    void offer(Collection<Meter> found) {
        found.stream()
                .filter(meter -> meter.state() == MeterState.ADDED)
                .forEach(meter -> leftovers.put(Inventory.idOf(meter), meter));
    }

    /** The caller must release the meter once its flow is gone. {@code earlier} is the id that its place has had. */
    Shared acquire(RateLimit meter, @Nullable MeterId earlier) {
        Shared shared = meters.computeIfAbsent(meter, Shared::new);
        shared.users++;
        if (!shared.ready && !shared.creating) {
            MeterId leftover = claimLeftover(meter, earlier);
            if (leftover != null) {
                shared.settle(leftover);
            } else {
                shared.create(ATTEMPTS);
            }
        }
        return shared;
    }

    private @Nullable MeterId claimLeftover(RateLimit limit, @Nullable MeterId earlier) {
        Meter claimed = Stream.concat(Stream.ofNullable(leftovers.get(earlier)), leftovers.values().stream())
                .filter(meter -> meter.unit() == limit.unit()
                        && meter.bands().stream().allMatch(band -> band.rate() == limit.rate()))
                .findFirst()
                .orElse(null);
        if (claimed == null) {
            return null;
        }
        leftovers.remove(Inventory.idOf(claimed));
        return Inventory.idOf(claimed);
    }

    int size() {
        return (int)
                meters.values().stream().filter(shared -> shared.id != null).count();
    }

    /** Whether some flow does without its meter. */
    boolean isLacking() {
        return meters.values().stream().anyMatch(shared -> shared.ready && shared.id == null);
    }

    /** Replaces lost meters, and withdraws those that two audits running have found unused. */
    void audit(Inventory found, boolean removeStrays) {
        Set<MeterId> unused = new HashSet<>(found.meters.keySet());
        for (Shared shared : List.copyOf(meters.values())) {
            unused.remove(shared.id);
            if (!shared.creating && !shared.refused) {
                shared.audit(found);
            }
        }
        unused.removeAll(found.metersInUse);
        found.meters.forEach((id, meter) -> {
            if (removeStrays && unused.contains(id) && strays.contains(id)) {
                leftovers.remove(id);
                services.loop.offload(
                        () -> {
                            Inventory.withdraw(services.onos, meter);
                            return meter;
                        },
                        withdrawn -> {});
            }
        });
        strays = unused;
    }

    /** The switch has been given up. */
    void close() {
        closed = true;
    }
}
