package org.pimfabric.providers.openflow;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.onosproject.net.DeviceId;
import org.onosproject.net.meter.DefaultMeterFeatures;
import org.onosproject.net.meter.MeterFailReason;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterOperation;
import org.onosproject.net.meter.MeterOperations;
import org.onosproject.net.meter.MeterProvider;
import org.onosproject.net.meter.MeterProviderRegistry;
import org.onosproject.net.meter.MeterProviderService;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterFeatures;
import org.projectfloodlight.openflow.protocol.OFMeterStats;
import org.projectfloodlight.openflow.protocol.OFMeterStatsReply;
import org.projectfloodlight.openflow.protocol.errormsg.OFMeterModFailedErrorMsg;

/** Writes meters. As on stock ONOS, only the next poll confirms a write. */
@Component(
        immediate = true,
        service = {})
public final class Meters extends SwitchProvider implements MeterProvider {
    private final MeterProviderRegistry registry;
    private final MeterProviderService core;
    private final Cache<Long, MeterOperation> sentByXid =
            CacheBuilder.newBuilder().expireAfterWrite(1, TimeUnit.MINUTES).build();
    private final Multipart<OFMeterStats> counters = new Multipart<>();

    @Activate
    public Meters(@Reference OpenFlowController controller, @Reference MeterProviderRegistry registry) {
        super(controller, Duration.ofSeconds(10));
        this.registry = registry;
        core = registry.register(this);
        start();
    }

    @Deactivate
    void deactivate() {
        stop();
        registry.unregister(this);
    }

    private static long capacity(OpenFlowSwitch device) {
        OFMeterFeatures features = device.getMeterFeatures();
        return features == null ? 0 : features.getMaxMeter();
    }

    @Override
    void connected(OpenFlowSwitch device) {
        DeviceId id = Wire.device(device.getDpid());
        if (capacity(device) > 0) {
            core.pushMeterFeatures(
                    id,
                    DefaultMeterFeatures.builder()
                            .forDevice(id)
                            .withStartIndex(1)
                            .withEndIndex(capacity(device))
                            .build());
        }
    }

    @Override
    void disconnected(Dpid dpid) {
        counters.forget(dpid);
        core.deleteMeterFeatures(Wire.device(dpid));
    }

    @Override
    public void performMeterOperation(DeviceId id, MeterOperations operations) {
        operations.operations().forEach(operation -> performMeterOperation(id, operation));
    }

    @Override
    public void performMeterOperation(DeviceId id, MeterOperation operation) {
        find(id).ifPresentOrElse(
                        device -> {
                            long xid = Wire.FACTORY.nextXid();
                            sentByXid.put(xid, operation);
                            device.sendMsg(MeterMessages.encode(operation, xid));
                        },
                        () -> core.meterOperationFailed(operation, MeterFailReason.UNKNOWN_DEVICE));
    }

    @Override
    void poll(OpenFlowSwitch device) {
        if (capacity(device) > 0) {
            device.sendMsg(Wire.FACTORY
                    .buildMeterStatsRequest()
                    .setMeterId(MeterId.ALL.id())
                    .build());
        }
    }

    @Override
    public void handleMessage(Dpid dpid, OFMessage message) {
        if (message instanceof OFMeterStatsReply reply) {
            DeviceId device = Wire.device(dpid);
            counters.add(dpid, reply, reply.getEntries())
                    .ifPresent(meters -> core.pushMeterMetrics(
                            device,
                            meters.stream()
                                    .map(stats -> MeterMessages.decode(device, stats))
                                    .toList()));
        } else if (message instanceof OFMeterModFailedErrorMsg error) {
            MeterOperation operation = sentByXid.getIfPresent(error.getXid());
            if (operation != null) {
                core.meterOperationFailed(operation, MeterMessages.reason(error.getCode()));
            }
        }
    }
}
