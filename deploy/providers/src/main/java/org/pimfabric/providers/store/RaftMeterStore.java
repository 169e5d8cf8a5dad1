package org.pimfabric.providers.store;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.meter.Band;
import org.onosproject.net.meter.DefaultBand;
import org.onosproject.net.meter.DefaultMeter;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterCellId;
import org.onosproject.net.meter.MeterEvent;
import org.onosproject.net.meter.MeterFailReason;
import org.onosproject.net.meter.MeterFeatures;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterKey;
import org.onosproject.net.meter.MeterOperation;
import org.onosproject.net.meter.MeterScope;
import org.onosproject.net.meter.MeterState;
import org.onosproject.net.meter.MeterStore;
import org.onosproject.net.meter.MeterStoreDelegate;
import org.onosproject.net.meter.MeterStoreResult;
import org.onosproject.store.AbstractStore;
import org.onosproject.store.serializers.KryoNamespaces;
import org.onosproject.store.service.ConsistentMap;
import org.onosproject.store.service.MapEvent;
import org.onosproject.store.service.MapEventListener;
import org.onosproject.store.service.Serializer;
import org.onosproject.store.service.StorageService;
import org.onosproject.store.service.Versioned;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Keeps OpenFlow meters in ONOS's Raft storage, so that they outlive a restart as they do on stock ONOS. */
@Component(immediate = true, service = MeterStore.class)
public final class RaftMeterStore extends AbstractStore<MeterEvent, MeterStoreDelegate> implements MeterStore {
    /** The format version of the stored maps is in their names. */
    private static final String NAME = "embedded-meters-v1";

    private final ConsistentMap<MeterKey, DefaultMeter> meters;
    private final Map<MeterKey, Boolean> takenIds;
    private final Map<DeviceId, Long> highestIds = new ConcurrentHashMap<>();
    private final Map<MeterKey, CompletableFuture<MeterStoreResult>> awaited = new ConcurrentHashMap<>();
    private final MapEventListener<MeterKey, DefaultMeter> listener = this::changed;

    @Activate
    public RaftMeterStore(@Reference StorageService storage) {
        Serializer serializer = Serializer.using(
                KryoNamespaces.API,
                MeterKey.class,
                DefaultMeter.class,
                DefaultBand.class,
                Band.Type.class,
                MeterState.class,
                Meter.Unit.class);
        meters = storage.<MeterKey, DefaultMeter>consistentMapBuilder()
                .withName(NAME)
                .withSerializer(serializer)
                .build();
        takenIds = storage.<MeterKey, Boolean>consistentMapBuilder()
                .withName(NAME + "-ids")
                .withSerializer(serializer)
                .build()
                .asJavaMap();
        meters.addListener(listener);
    }

    @Deactivate
    void deactivate() {
        meters.removeListener(listener);
    }

    private static MeterKey key(Meter meter) {
        return MeterKey.key(meter.deviceId(), meter.meterCellId());
    }

    private void changed(MapEvent<MeterKey, DefaultMeter> event) {
        DefaultMeter before = Versioned.valueOrNull(event.oldValue());
        DefaultMeter now = Versioned.valueOrNull(event.newValue());
        if (now == null) {
            answer(event.key(), MeterStoreResult.success());
            notifyDelegate(new MeterEvent(MeterEvent.Type.METER_REMOVED, before));
        } else if (now.state() == MeterState.PENDING_ADD) {
            notifyDelegate(new MeterEvent(MeterEvent.Type.METER_ADD_REQ, now));
        } else if (now.state() == MeterState.PENDING_REMOVE) {
            notifyDelegate(new MeterEvent(MeterEvent.Type.METER_REM_REQ, now));
        } else if (before != null && before.state() == MeterState.PENDING_ADD) {
            answer(event.key(), MeterStoreResult.success());
            notifyDelegate(new MeterEvent(MeterEvent.Type.METER_ADDED, now));
        } else if (now.referenceCount() == 0) {
            notifyDelegate(new MeterEvent(MeterEvent.Type.METER_REFERENCE_COUNT_ZERO, now));
        }
    }

    private CompletableFuture<MeterStoreResult> await(Meter meter) {
        CompletableFuture<MeterStoreResult> result = new CompletableFuture<>();
        awaited.put(key(meter), result);
        return result;
    }

    private void answer(MeterKey key, MeterStoreResult result) {
        CompletableFuture<MeterStoreResult> waiting = awaited.remove(key);
        if (waiting != null) {
            waiting.complete(result);
        }
    }

    private @Nullable Meter update(Meter meter, Consumer<DefaultMeter> change) {
        return Versioned.valueOrNull(meters.computeIfPresent(key(meter), (key, stored) -> {
            change.accept(stored);
            return stored;
        }));
    }

    @Override
    public CompletableFuture<MeterStoreResult> addOrUpdateMeter(Meter meter) {
        CompletableFuture<MeterStoreResult> result = await(meter);
        meters.put(key(meter), (DefaultMeter) meter);
        return result;
    }

    @Override
    public CompletableFuture<MeterStoreResult> deleteMeter(Meter meter) {
        CompletableFuture<MeterStoreResult> result = await(meter);
        if (update(meter, stored -> stored.setState(MeterState.PENDING_REMOVE)) == null) {
            answer(key(meter), MeterStoreResult.success());
        }
        return result;
    }

    @Override
    public @Nullable Meter updateMeterState(Meter polled) {
        return update(polled, stored -> {
            if (stored.state() == MeterState.PENDING_ADD) {
                stored.setState(polled.state());
            }
            stored.setLife(polled.life());
            stored.setReferenceCount(polled.referenceCount());
            stored.setProcessedPackets(polled.packetsSeen());
            stored.setProcessedBytes(polled.bytesSeen());
        });
    }

    @Override
    public void failedMeter(MeterOperation operation, MeterFailReason reason) {
        answer(key(operation.meter()), MeterStoreResult.fail(reason));
    }

    @Override
    public @Nullable Meter getMeter(MeterKey key) {
        return Versioned.valueOrNull(meters.get(key));
    }

    @Override
    public Collection<Meter> getAllMeters() {
        return meters.values().stream().<Meter>map(Versioned::value).toList();
    }

    @Override
    public Collection<Meter> getAllMeters(DeviceId device) {
        return getAllMeters().stream()
                .filter(meter -> meter.deviceId().equals(device))
                .toList();
    }

    @Override
    public Collection<Meter> getAllMeters(DeviceId device, MeterScope scope) {
        return scope.isGlobal() ? getAllMeters(device) : List.of();
    }

    @Override
    public void purgeMeter(Meter meter) {
        if (meters.remove(key(meter)) != null) {
            takenIds.remove(key(meter));
        }
    }

    @Override
    public void purgeMeters(DeviceId device) {
        getAllMeters(device).forEach(this::purgeMeter);
    }

    @Override
    public void purgeMeters(DeviceId device, ApplicationId app) {
        getAllMeters(device).stream().filter(meter -> app.equals(meter.appId())).forEach(this::purgeMeter);
    }

    /** Returns the lowest free id, or null if the switch has none or has not told its size. */
    @Override
    public @Nullable MeterCellId allocateMeterId(DeviceId device, MeterScope scope) {
        Set<MeterKey> taken = new HashSet<>(takenIds.keySet());
        for (long id = 1; id <= highestIds.getOrDefault(device, 0L); id++) {
            MeterCellId cell = MeterId.meterId(id);
            MeterKey key = MeterKey.key(device, cell);
            if (!taken.contains(key) && takenIds.putIfAbsent(key, true) == null) {
                return cell;
            }
        }
        return null;
    }

    @Override
    @SuppressWarnings("deprecation") // The interface still demands it.
    public void freeMeterId(DeviceId device, MeterId id) {
        takenIds.remove(MeterKey.key(device, (MeterCellId) id));
    }

    @Override
    public boolean userDefinedIndexMode(boolean enable) {
        return false;
    }

    @Override
    public MeterStoreResult storeMeterFeatures(MeterFeatures features) {
        highestIds.put(features.deviceId(), features.endIndex());
        return MeterStoreResult.success();
    }

    @Override
    public MeterStoreResult storeMeterFeatures(Collection<MeterFeatures> features) {
        features.forEach(this::storeMeterFeatures);
        return MeterStoreResult.success();
    }

    @Override
    public MeterStoreResult deleteMeterFeatures(DeviceId device) {
        highestIds.remove(device);
        return MeterStoreResult.success();
    }

    @Override
    public MeterStoreResult deleteMeterFeatures(Collection<MeterFeatures> features) {
        features.forEach(each -> deleteMeterFeatures(each.deviceId()));
        return MeterStoreResult.success();
    }
}
