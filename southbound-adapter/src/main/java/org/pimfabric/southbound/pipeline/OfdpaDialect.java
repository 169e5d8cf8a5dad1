package org.pimfabric.southbound.pipeline;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import org.onlab.packet.VlanId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.behaviour.ExtensionSelectorResolver;
import org.onosproject.net.behaviour.ExtensionTreatmentResolver;
import org.onosproject.net.driver.Behaviour;
import org.onosproject.net.driver.DefaultDriverData;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.flow.Extension;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.criteria.ExtensionSelector;
import org.onosproject.net.flow.criteria.ExtensionSelectorType.ExtensionSelectorTypes;
import org.onosproject.net.flow.instructions.ExtensionPropertyException;
import org.onosproject.net.flow.instructions.ExtensionTreatmentType.ExtensionTreatmentTypes;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Match;

/** Where OF-DPA 2, OF-DPA 3 and Open vSwitch's emulation differ. VLANs are given as they are on the wire. */
@AutoValue
abstract class OfdpaDialect {
    /** The field of both of ONOS's VLAN extensions. Their classes belong to its drivers, and cannot be imported. */
    static final String VLAN_PROPERTY = "vlanId";

    abstract DeviceId device();

    abstract Driver driver();

    /** Inside the switch every packet has a tag. This is the one for those that came without. */
    abstract int untaggedVlan();

    abstract boolean isHardware();

    static OfdpaDialect of(DeviceId device, Driver driver, int untaggedVlan) {
        return new AutoValue_OfdpaDialect(
                device, driver, untaggedVlan, PipelineKind.descends(driver, PipelineKind.OFDPA_HARDWARE));
    }

    final int inside(int vlan) {
        return vlan == Match.UNTAGGED ? untaggedVlan() : vlan;
    }

    /** OF-DPA 2 writes a VLAN without OpenFlow's "present" bit, for which its driver has two extensions. */
    @Memoized
    boolean hasVlanExtensions() {
        try {
            return driver().hasBehaviour(ExtensionSelectorResolver.class) && vlanSelector() != null;
        } catch (UnsupportedOperationException ofOfdpa3) {
            return false;
        }
    }

    private ExtensionSelector vlanSelector() {
        return behaviour(ExtensionSelectorResolver.class)
                .getExtensionSelector(ExtensionSelectorTypes.OFDPA_MATCH_VLAN_VID.type());
    }

    final void matchVlan(TrafficSelector.Builder selector, int vlan) {
        if (hasVlanExtensions()) {
            selector.extension(withVlan(vlanSelector(), vlan), device());
        } else {
            selector.matchVlanId(tag(vlan));
        }
    }

    final void setVlan(TrafficTreatment.Builder treatment, int vlan) {
        if (hasVlanExtensions()) {
            var extension = behaviour(ExtensionTreatmentResolver.class)
                    .getExtensionInstruction(ExtensionTreatmentTypes.OFDPA_SET_VLAN_ID.type());
            treatment.extension(withVlan(extension, vlan), device());
        } else {
            treatment.setVlanId(tag(vlan));
        }
    }

    /** The controller must get the packet as it came. Hardware takes the inner tag off by itself. */
    final void punt(TrafficTreatment.Builder treatment, int vlan, boolean goesOn) {
        boolean hidesTag = !isHardware() && vlan == Match.UNTAGGED;
        if (hidesTag) {
            treatment.popVlan();
        }
        treatment.setOutput(PortNumber.CONTROLLER);
        if (hidesTag && goesOn) {
            treatment.pushVlan().setVlanId(tag(vlan));
        }
    }

    /** Hardware knows no IN_PORT, and routes to another VLAN of the same port by its number. */
    final long portOf(Bucket bucket) {
        return isHardware() ? bucket.watched() : bucket.port();
    }

    private VlanId tag(int vlan) {
        return Selectors.vlan(inside(vlan));
    }

    private <B extends Behaviour> B behaviour(Class<B> type) {
        return driver().createBehaviour(new DefaultDriverData(driver(), device()), type);
    }

    private <E extends Extension> E withVlan(E extension, int vlan) {
        try {
            extension.setPropertyValue(VLAN_PROPERTY, tag(vlan));
            return extension;
        } catch (ExtensionPropertyException e) {
            throw new IllegalStateException("The driver " + driver().name() + " cannot name a VLAN", e);
        }
    }
}
