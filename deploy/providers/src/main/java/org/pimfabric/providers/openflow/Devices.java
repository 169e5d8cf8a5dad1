package org.pimfabric.providers.openflow;

import com.google.common.collect.ImmutableBiMap;
import java.time.Duration;
import java.util.Set;
import org.onlab.packet.ChassisId;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.DefaultAnnotations;
import org.onosproject.net.DeviceId;
import org.onosproject.net.MastershipRole;
import org.onosproject.net.Port;
import org.onosproject.net.PortNumber;
import org.onosproject.net.SparseAnnotations;
import org.onosproject.net.device.DefaultDeviceDescription;
import org.onosproject.net.device.DefaultPortDescription;
import org.onosproject.net.device.DefaultPortStatistics;
import org.onosproject.net.device.DeviceProvider;
import org.onosproject.net.device.DeviceProviderRegistry;
import org.onosproject.net.device.DeviceProviderService;
import org.onosproject.net.device.PortDescription;
import org.onosproject.net.device.PortStatistics;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.onosproject.openflow.controller.RoleState;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortFeatures;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortStatsEntry;
import org.projectfloodlight.openflow.protocol.OFPortStatsReply;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.types.OFPort;

/** Tells ONOS of switches, their ports and their port counters, and passes mastership roles on. */
@Component(
        immediate = true,
        service = {})
public final class Devices extends SwitchProvider implements DeviceProvider {
    private static final long KBPS_PER_MBPS = 1000;
    private static final ImmutableBiMap<MastershipRole, RoleState> ROLES = ImmutableBiMap.of(
            MastershipRole.MASTER, RoleState.MASTER,
            MastershipRole.STANDBY, RoleState.EQUAL,
            MastershipRole.NONE, RoleState.SLAVE);

    private final DeviceProviderRegistry registry;
    private final DeviceProviderService core;
    private final Multipart<OFPortStatsEntry> portCounters = new Multipart<>();

    @Activate
    public Devices(@Reference OpenFlowController controller, @Reference DeviceProviderRegistry registry) {
        super(controller, Duration.ofSeconds(5));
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
    void connected(OpenFlowSwitch device) {
        DeviceId id = Wire.device(device.getDpid());
        SparseAnnotations annotations = DefaultAnnotations.builder()
                .set(AnnotationKeys.PROTOCOL, device.factory().getVersion().toString())
                .set(AnnotationKeys.CHANNEL_ID, device.channelId())
                .set(AnnotationKeys.DATAPATH_DESCRIPTION, device.datapathDescription())
                .build();
        core.deviceConnected(
                id,
                new DefaultDeviceDescription(
                        id.uri(),
                        device.deviceType(),
                        device.manufacturerDescription(),
                        device.hardwareDescription(),
                        device.softwareDescription(),
                        device.serialNumber(),
                        new ChassisId(device.getId()),
                        annotations));
        switchChanged(device.getDpid());
    }

    @Override
    void disconnected(Dpid dpid) {
        portCounters.forget(dpid);
        core.deviceDisconnected(Wire.device(dpid));
    }

    @Override
    public void switchChanged(Dpid dpid) {
        DeviceId id = Wire.device(dpid);
        find(id).ifPresent(device -> core.updatePorts(
                id,
                device.getPorts().stream()
                        .map(port -> describe(port, Wire.isUp(port)))
                        .toList()));
    }

    @Override
    public void portChanged(Dpid dpid, OFPortStatus status) {
        DeviceId id = Wire.device(dpid);
        if (find(id).isEmpty()) {
            return;
        }
        if (status.getReason() == OFPortReason.DELETE) {
            core.deletePort(id, describe(status.getDesc(), false));
        } else {
            core.portStatusChanged(id, describe(status.getDesc(), Wire.isUp(status.getDesc())));
        }
    }

    private static PortDescription describe(OFPortDesc port, boolean up) {
        return DefaultPortDescription.builder()
                .withPortNumber(Wire.port(port.getPortNo()))
                .isEnabled(up)
                .type(port.getCurr().contains(OFPortFeatures.PF_FIBER) ? Port.Type.FIBER : Port.Type.COPPER)
                .portSpeed(port.getVersion() == OFVersion.OF_10 ? 0 : port.getCurrSpeed() / KBPS_PER_MBPS)
                .annotations(DefaultAnnotations.builder()
                        .set(AnnotationKeys.PORT_NAME, port.getName())
                        .set(AnnotationKeys.PORT_MAC, port.getHwAddr().toString())
                        .build())
                .build();
    }

    @Override
    void poll(OpenFlowSwitch device) {
        device.sendMsg(
                device.factory().buildPortStatsRequest().setPortNo(OFPort.ANY).build());
    }

    @Override
    public void handleMessage(Dpid dpid, OFMessage message) {
        if (message instanceof OFPortStatsReply reply) {
            DeviceId id = Wire.device(dpid);
            portCounters
                    .add(dpid, reply, reply.getEntries())
                    .ifPresent(ports -> core.updatePortStatistics(
                            id,
                            ports.stream()
                                    .filter(port -> !Wire.port(port.getPortNo()).isLogical())
                                    .map(port -> counters(id, port))
                                    .toList()));
        }
    }

    private static PortStatistics counters(DeviceId device, OFPortStatsEntry port) {
        boolean hasDuration = port.getVersion() != OFVersion.OF_10;
        return DefaultPortStatistics.builder()
                .setDeviceId(device)
                .setPort(Wire.port(port.getPortNo()))
                .setDurationSec(hasDuration ? port.getDurationSec() : 0)
                .setDurationNano(hasDuration ? port.getDurationNsec() : 0)
                .setPacketsReceived(port.getRxPackets().getValue())
                .setBytesReceived(port.getRxBytes().getValue())
                .setPacketsRxDropped(port.getRxDropped().getValue())
                .setPacketsRxErrors(port.getRxErrors().getValue())
                .setPacketsSent(port.getTxPackets().getValue())
                .setBytesSent(port.getTxBytes().getValue())
                .setPacketsTxDropped(port.getTxDropped().getValue())
                .setPacketsTxErrors(port.getTxErrors().getValue())
                .build();
    }

    @Override
    public void triggerProbe(DeviceId id) {
        find(id).ifPresentOrElse(
                        device -> device.sendMsg(
                                Version10.isSpokenBy(device)
                                        ? device.factory()
                                                .buildFeaturesRequest()
                                                .build()
                                        : Wire.FACTORY
                                                .buildPortDescStatsRequest()
                                                .build()),
                        () -> core.deviceDisconnected(id));
    }

    @Override
    public void roleChanged(DeviceId id, MastershipRole role) {
        find(id).ifPresent(device -> device.setRole(ROLES.get(role)));
    }

    @Override
    public void receivedRoleReply(Dpid dpid, RoleState requested, RoleState response) {
        core.receivedRoleReply(
                Wire.device(dpid),
                ROLES.inverse().get(requested),
                ROLES.inverse().get(response));
    }

    @Override
    public boolean isReachable(DeviceId id) {
        return find(id).filter(OpenFlowSwitch::isConnected).isPresent();
    }

    @Override
    public void changePortState(DeviceId id, PortNumber number, boolean enable) {
        find(id).ifPresent(device -> device.getPorts().stream()
                .filter(port -> port.getPortNo().equals(Wire.port(number)))
                .forEach(port -> device.sendMsg(device.factory()
                        .buildPortMod()
                        .setPortNo(port.getPortNo())
                        .setHwAddr(port.getHwAddr())
                        .setMask(Set.of(OFPortConfig.PORT_DOWN))
                        .setConfig(enable ? Set.of() : Set.of(OFPortConfig.PORT_DOWN))
                        .build())));
    }

    @Override
    public void triggerDisconnect(DeviceId id) {
        find(id).ifPresent(OpenFlowSwitch::disconnectSwitch);
    }
}
