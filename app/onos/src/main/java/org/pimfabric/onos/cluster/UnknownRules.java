package org.pimfabric.onos.cluster;

import java.io.IOException;
import java.util.Dictionary;
import org.onosproject.cfg.ConfigProperty;
import org.osgi.service.cm.Configuration;
import org.pimfabric.onos.Platform;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a restarted ONOS from deleting the rules that it has forgotten, until the app has written them again.
 *
 * <p>ONOS may poll a switch before it starts the app, so its setting must be on from the moment it boots. Left on, it
 * would keep every app's stale rules for ever. So it is on in ONOS's store, from which a booting node takes it, and is
 * then turned off in the running node alone. These methods block.
 */
public final class UnknownRules {
    private static final Logger LOG = LoggerFactory.getLogger(UnknownRules.class);
    private static final String COMPONENT = "org.onosproject.net.flow.impl.FlowRuleManager";
    private static final String SETTING = "allowExtraneousRules";

    private final Platform platform;
    private final Store store;

    public UnknownRules(Platform platform, Store store) {
        this.platform = platform;
        this.store = store;
    }

    /** Returns false if the setting is not the app's to turn off, because the operator had turned it on. */
    public boolean keepAtBoot() {
        ConfigProperty setting = platform.componentConfig().getProperty(COMPONENT, SETTING);
        if (setting == null) {
            LOG.warn("This ONOS has no setting {}, so a restart will interrupt the streams", SETTING);
            return false;
        }
        if (!setting.asBoolean()) {
            store.claimFlowSetting();
            platform.componentConfig().setProperty(COMPONENT, SETTING, "true");
        }
        return store.ownsFlowSetting();
    }

    /** ONOS undoes this whenever a setting of that component changes, so it is done again and again. */
    public void letThisNodeDelete() throws IOException {
        Configuration configuration = platform.configAdmin().getConfiguration(COMPONENT, null);
        Dictionary<String, Object> settings = configuration.getProperties();
        if (settings != null && "true".equals(settings.get(SETTING))) {
            settings.put(SETTING, "false");
            configuration.update(settings);
        }
    }

    public void restore() {
        if (store.ownsFlowSetting()) {
            platform.componentConfig().unsetProperty(COMPONENT, SETTING);
        }
    }
}
