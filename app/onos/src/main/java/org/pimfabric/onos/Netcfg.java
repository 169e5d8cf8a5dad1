package org.pimfabric.onos;

import org.onosproject.core.ApplicationId;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.config.Config;

/** The app's netcfg keys. ONOS stores each value under its class's full name, so moving one of these would lose it. */
public final class Netcfg {
    public static final class PimConfig extends Config<ApplicationId> {}

    public static final class JoinsConfig extends Config<ApplicationId> {}

    public static final class PimInterfaceConfig extends Config<ConnectPoint> {}

    private Netcfg() {}
}
