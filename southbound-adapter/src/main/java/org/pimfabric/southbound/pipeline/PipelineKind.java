package org.pimfabric.southbound.pipeline;

import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.driver.Driver;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.rules.PipelineSettings;

/** The pipelines there are, and which of ONOS's drivers gets which. */
public enum PipelineKind {
    OPENFLOW,
    OFDPA;

    /** The driver from which those of all OF-DPA hardware descend. */
    static final String OFDPA_HARDWARE = "ofdpa";

    private static final String OFDPA_ON_OPEN_VSWITCH = "ofdpa-ovs";

    public static PipelineKind of(Driver driver) {
        return descends(driver, OFDPA_HARDWARE) || descends(driver, OFDPA_ON_OPEN_VSWITCH) ? OFDPA : OPENFLOW;
    }

    public static Pipeline pipelineFor(
            DeviceId device, Driver driver, ApplicationId app, PipelineSettings settings, Abilities abilities) {
        return of(driver) == OFDPA
                ? OfdpaPipeline.of(
                        app,
                        settings,
                        abilities.has(Ability.METERS),
                        OfdpaDialect.of(device, driver, settings.untaggedVlan()))
                : OpenFlowPipeline.of(device, app, settings, abilities);
    }

    static boolean descends(Driver driver, String name) {
        return driver.name().equals(name)
                || (driver.parents() != null && driver.parents().stream().anyMatch(parent -> descends(parent, name)));
    }
}
