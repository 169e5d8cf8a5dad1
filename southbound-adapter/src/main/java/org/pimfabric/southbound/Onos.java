package org.pimfabric.southbound;

import com.google.auto.value.AutoValue;
import org.onosproject.core.ApplicationId;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.driver.DriverService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flowobjective.FlowObjectiveService;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.meter.MeterService;
import org.onosproject.net.packet.PacketService;

/** The services that the adapter uses, and the identity under which it uses them. */
@AutoValue
public abstract class Onos {
    public abstract ApplicationId appId();

    public abstract DeviceService devices();

    public abstract MastershipService mastership();

    public abstract LinkService links();

    public abstract PacketService packets();

    public abstract FlowRuleService flows();

    public abstract GroupService groups();

    public abstract MeterService meters();

    public abstract FlowObjectiveService objectives();

    public abstract DriverService drivers();

    public abstract NetworkConfigService netcfg();

    public abstract SavedSettings savedSettings();

    public static Builder builder() {
        return new AutoValue_Onos.Builder();
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder appId(ApplicationId value);

        public abstract Builder devices(DeviceService value);

        public abstract Builder mastership(MastershipService value);

        public abstract Builder links(LinkService value);

        public abstract Builder packets(PacketService value);

        public abstract Builder flows(FlowRuleService value);

        public abstract Builder groups(GroupService value);

        public abstract Builder meters(MeterService value);

        public abstract Builder objectives(FlowObjectiveService value);

        public abstract Builder drivers(DriverService value);

        public abstract Builder netcfg(NetworkConfigService value);

        public abstract Builder savedSettings(SavedSettings value);

        public abstract Onos build();
    }
}
