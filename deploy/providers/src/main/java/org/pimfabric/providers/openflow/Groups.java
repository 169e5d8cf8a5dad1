package org.pimfabric.providers.openflow;

import com.google.common.base.Enums;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.onosproject.net.DeviceId;
import org.onosproject.net.group.GroupOperation;
import org.onosproject.net.group.GroupOperations;
import org.onosproject.net.group.GroupProvider;
import org.onosproject.net.group.GroupProviderRegistry;
import org.onosproject.net.group.GroupProviderService;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFCapabilities;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsReply;
import org.projectfloodlight.openflow.protocol.OFGroupStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupStatsReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.errormsg.OFGroupModFailedErrorMsg;
import org.projectfloodlight.openflow.types.OFGroup;

/** Writes groups. As on stock ONOS, no barrier follows a write: only the next poll confirms it. */
@Component(
        immediate = true,
        service = {})
public final class Groups extends SwitchProvider implements GroupProvider {
    private final GroupProviderRegistry registry;
    private final GroupProviderService core;
    private final Cache<Long, GroupOperation> sentByXid =
            CacheBuilder.newBuilder().expireAfterWrite(1, TimeUnit.MINUTES).build();
    private final Map<Dpid, List<OFGroupStatsEntry>> counters = new ConcurrentHashMap<>();

    /** As on stock ONOS, a list of groups that another app has asked for is no poll. */
    private final long pollXid = Wire.FACTORY.nextXid();

    @Activate
    public Groups(@Reference OpenFlowController controller, @Reference GroupProviderRegistry registry) {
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

    @Override
    public void performGroupOperation(DeviceId id, GroupOperations operations) {
        find(id).filter(device -> !Version10.isSpokenBy(device))
                .ifPresent(device -> operations.operations().forEach(operation -> {
                    long xid = Wire.FACTORY.nextXid();
                    sentByXid.put(xid, operation);
                    device.sendMsg(GroupMessages.encode(operation, xid));
                }));
    }

    /** Asks for the counters first, so that the list of groups is as fresh as can be when ONOS audits it. */
    @Override
    void poll(OpenFlowSwitch device) {
        if (Version10.isSpokenBy(device)) {
            return;
        }
        if (device.features().getCapabilities().contains(OFCapabilities.GROUP_STATS)) {
            device.sendMsg(
                    Wire.FACTORY.buildGroupStatsRequest().setGroup(OFGroup.ALL).build());
        } else {
            requestDescriptions(device);
        }
    }

    private void requestDescriptions(OpenFlowSwitch device) {
        device.sendMsg(Wire.FACTORY.buildGroupDescStatsRequest().setXid(pollXid).build());
    }

    @Override
    void disconnected(Dpid dpid) {
        counters.remove(dpid);
    }

    @Override
    public void handleMessage(Dpid dpid, OFMessage message) {
        if (message instanceof OFGroupStatsReply reply) {
            counters.put(dpid, reply.getEntries());
            find(Wire.device(dpid)).ifPresent(this::requestDescriptions);
        } else if (message instanceof OFGroupDescStatsReply reply && reply.getXid() == pollXid) {
            DeviceId device = Wire.device(dpid);
            Map<OFGroup, OFGroupStatsEntry> byGroup =
                    Maps.uniqueIndex(counters.getOrDefault(dpid, List.of()), OFGroupStatsEntry::getGroup);
            core.pushGroupMetrics(
                    device,
                    reply.getEntries().stream()
                            .map(group -> GroupMessages.decode(device, group, byGroup.get(group.getGroup())))
                            .toList());
        } else if (message instanceof OFGroupModFailedErrorMsg error) {
            GroupOperation operation = sentByXid.getIfPresent(error.getXid());
            if (operation != null) {
                GroupOperation.GroupMsgErrorCode code = Enums.getIfPresent(
                                GroupOperation.GroupMsgErrorCode.class,
                                error.getCode().name())
                        .or(GroupOperation.GroupMsgErrorCode.BAD_COMMAND);
                core.groupOperationFailed(
                        Wire.device(dpid), GroupOperation.createFailedGroupOperation(operation, code));
            }
        }
    }
}
