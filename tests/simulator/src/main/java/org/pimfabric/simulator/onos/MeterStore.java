package org.pimfabric.simulator.onos;

import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.onosproject.net.meter.DefaultMeter;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterRequest;
import org.onosproject.net.meter.MeterState;

/** ONOS's meters for one switch. A meter has its id at once, and is confirmed by a poll. */
final class MeterStore {
    private final Connection connection;
    private final SwitchTables tables;
    private final Map<Long, DefaultMeter> stored = new TreeMap<>();
    private long lastId;

    /** The version of the tables when a poll last had nothing to do. Most polls are spared the comparison. */
    private int polledInStepAt = -1;

    MeterStore(Connection connection, SwitchTables tables) {
        this.connection = connection;
        this.tables = tables;
    }

    Collection<? extends Meter> all() {
        return stored.values();
    }

    Meter submit(MeterRequest request) {
        long id = ++lastId;
        DefaultMeter meter = (DefaultMeter) DefaultMeter.builder()
                .withCellId(MeterId.meterId(id))
                .forDevice(request.deviceId())
                .fromApp(request.appId())
                .withUnit(request.unit())
                .withBands(request.bands())
                .build();
        meter.setState(MeterState.PENDING_ADD);
        stored.put(id, meter);
        polledInStepAt = -1;
        connection.send(0, () -> tables.addMeter(id));
        return meter;
    }

    void withdraw(MeterId id) {
        stored.remove(id.id());
        polledInStepAt = -1;
        connection.send(0, () -> tables.removeMeter(id.id()));
    }

    void poll() {
        if (polledInStepAt == tables.version()) {
            return;
        }
        polledInStepAt = tables.version();
        Set<Long> strays = new TreeSet<>(tables.meters);
        stored.forEach((id, meter) -> {
            if (strays.remove(id)) {
                meter.setState(MeterState.ADDED);
            } else {
                tables.addMeter(id);
            }
        });
        strays.forEach(tables::removeMeter);
    }
}
