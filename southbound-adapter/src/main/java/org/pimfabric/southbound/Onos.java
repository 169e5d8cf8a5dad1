package org.pimfabric.southbound;

import com.google.auto.value.AutoValue;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.meter.MeterService;
import org.onosproject.net.packet.PacketService;

/** The services that the adapter uses, and the identity under which it uses them. */
@AutoValue
public abstract class Onos {
    public abstract ApplicationId appId();

    abstract DeviceService devices();

    abstract LinkService links();

    abstract PacketService packets();

    abstract FlowRuleService flows();

    abstract GroupService groups();

    abstract MeterService meters();

    public abstract NetworkConfigService netcfg();

    public static Onos of(
            ApplicationId appId,
            DeviceService devices,
            LinkService links,
            PacketService packets,
            FlowRuleService flows,
            GroupService groups,
            MeterService meters,
            NetworkConfigService netcfg) {
        return new AutoValue_Onos(appId, devices, links, packets, flows, groups, meters, netcfg);
    }
}
