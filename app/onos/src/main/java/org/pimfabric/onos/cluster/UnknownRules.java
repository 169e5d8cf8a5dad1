package org.pimfabric.onos.cluster;

import java.io.IOException;
import java.util.Dictionary;
import org.onosproject.cfg.ConfigProperty;
import org.onosproject.mastership.MastershipListener;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.device.DeviceListener;
import org.osgi.service.cm.Configuration;
import org.pimfabric.onos.Platform;
import org.pimfabric.onos.engine.EventLoop;
import org.pimfabric.southbound.Loop;
import org.pimfabric.southbound.Refresher;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps ONOS from deleting rules that it has forgotten, until the app has written them again. It forgets them when it
 * restarts, and may when a switch gets another master or reconnects.
 *
 * <p>ONOS may poll a switch before it starts the app, so its setting must be on from the moment it boots. Left on, it
 * would keep every app's stale rules for ever. So it is on in ONOS's store, from which a booting node takes it, and is
 * turned off in a running node only while the leader keeps saying that all is known.
 */
public final class UnknownRules {
    /** The leader's word holds for this long. It repeats it every second. */
    private static final long TRUST_MILLIS = 3_000;

    /** After a switch has come or gone, the leader needs this long to hear of that and to stop giving its word. */
    private static final long DOUBT_MILLIS = 4_000;

    private static final Logger LOG = LoggerFactory.getLogger(UnknownRules.class);
    private static final String COMPONENT = "org.onosproject.net.flow.impl.FlowRuleManager";
    private static final String SETTING = "allowExtraneousRules";

    private final Platform platform;
    private final Store store;
    private final Refresher<Boolean> setting;
    private final DeviceListener deviceListener;
    private final MastershipListener mastershipListener;
    private volatile long trustedUntil = Long.MIN_VALUE;
    private volatile long doubtedUntil = Long.MIN_VALUE;

    /** Only a leader that has claimed the setting gives its word. Until then it may be the operator's. */
    private volatile boolean claimed;

    private boolean stopped;

    public UnknownRules(Platform platform, Store store, Loop loop) {
        this.platform = platform;
        this.store = store;
        setting = new Refresher<>(loop, this::apply, deletes -> {});
        deviceListener = event -> {
            if (event.type() == DeviceEvent.Type.DEVICE_AVAILABILITY_CHANGED) {
                doubt();
            }
        };
        mastershipListener = event -> doubt();
    }

    public void start() {
        platform.onos().devices().addListener(deviceListener);
        platform.onos().mastership().addListener(mastershipListener);
    }

    /** Leaves this node keeping unknown rules, if the setting is the app's. Blocks. */
    public synchronized void stop() {
        platform.onos().mastership().removeListener(mastershipListener);
        platform.onos().devices().removeListener(deviceListener);
        trustedUntil = Long.MIN_VALUE;
        try {
            apply();
        } catch (IOException | IllegalStateException e) {
            LOG.debug("ONOS's settings are closing", e);
        }
        stopped = true;
    }

    /** Returns false if the setting is not the app's to turn off, because the operator had turned it on. Blocks. */
    public boolean keepAtBoot() {
        ConfigProperty stored = platform.componentConfig().getProperty(COMPONENT, SETTING);
        if (stored == null) {
            LOG.warn("This ONOS has no setting {}, so a restart will interrupt the streams", SETTING);
            return false;
        }
        if (!stored.asBoolean()) {
            store.claimFlowSetting();
            platform.componentConfig().setProperty(COMPONENT, SETTING, "true");
        }
        return store.ownsFlowSetting();
    }

    /** Takes the leader's word that ONOS's stores hold every rule that is needed. */
    public void allAreKnown() {
        claimed = true;
        trustedUntil = EventLoop.clock() + TRUST_MILLIS;
    }

    /** Call it every second: ONOS undoes the change whenever a setting of that component changes. */
    public void review() {
        setting.refresh();
    }

    private void doubt() {
        doubtedUntil = EventLoop.clock() + DOUBT_MILLIS;
        review();
    }

    private synchronized boolean apply() throws IOException {
        long now = EventLoop.clock();
        boolean deletes = now < trustedUntil && now >= doubtedUntil;
        if (claimed && !stopped) {
            Configuration configuration = platform.configAdmin().getConfiguration(COMPONENT, null);
            Dictionary<String, Object> settings = configuration.getProperties();
            if (settings != null && Boolean.toString(deletes).equals(settings.get(SETTING))) {
                settings.put(SETTING, Boolean.toString(!deletes));
                configuration.update(settings);
            }
        }
        return deletes;
    }

    /** Blocks. */
    public void restore() {
        if (store.ownsFlowSetting()) {
            platform.componentConfig().unsetProperty(COMPONENT, SETTING);
        }
    }
}
