package org.pimfabric.onos.cluster;

import java.io.IOException;
import java.util.Dictionary;
import org.jspecify.annotations.Nullable;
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
 * turned off in a running node only while the leader keeps saying that all is known. As soon as the operator gives the
 * setting a value, that holds.
 */
public final class UnknownRules {
    /** The leader's word holds for this long. It repeats it every second. */
    private static final long TRUST_MILLIS = 3_000;

    /** After a switch has come or gone, the leader needs this long to hear of that and to stop giving its word. */
    private static final long DOUBT_MILLIS = 4_000;

    private static final Logger LOG = LoggerFactory.getLogger(UnknownRules.class);
    private static final String COMPONENT = "org.onosproject.net.flow.impl.FlowRuleManager";
    private static final String SETTING = "allowExtraneousRules";

    /** ONOS reads this as true. It tells nobody of a value that is set again, so the operator's "true" must differ. */
    private static final String ON_FOR_THE_APP = "True";

    private static final String UNSET = "";

    private final Platform platform;
    private final Store store;
    private final Refresher<Boolean> setting;
    private final DeviceListener deviceListener;
    private final MastershipListener mastershipListener;
    private volatile long trustedUntil = Long.MIN_VALUE;
    private volatile long doubtedUntil = Long.MIN_VALUE;

    /** Whether the running ONOS may have another value than the stored one. */
    private boolean overriding;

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

    /** Turns the stored setting on, unless it is already. Blocks. */
    public void keepAtBoot() {
        ConfigProperty stored = stored();
        if (stored == null) {
            LOG.warn("This ONOS has no setting {}, so a restart will interrupt the streams", SETTING);
        } else if (!stored.asBoolean()) {
            turnOn(stored.isSet() ? stored.value() : UNSET);
        }
    }

    /** Takes over the setting that the first release has turned on. Blocks. */
    public void adopt() {
        turnOn(UNSET);
    }

    private void turnOn(String earlier) {
        store.save(SETTING, earlier);
        platform.componentConfig().setProperty(COMPONENT, SETTING, ON_FOR_THE_APP);
    }

    private @Nullable ConfigProperty stored() {
        return platform.componentConfig().getProperty(COMPONENT, SETTING);
    }

    private static boolean isOurs(@Nullable ConfigProperty stored) {
        return stored != null && ON_FOR_THE_APP.equals(stored.value());
    }

    /** Takes the leader's word that ONOS's stores hold every rule that is needed. */
    public void allAreKnown() {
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
        ConfigProperty stored = stored();
        if (stored == null || stopped || !(overriding || isOurs(stored))) {
            return false;
        }
        overriding = isOurs(stored);
        if (!overriding) {
            LOG.warn("The operator has set {} to {}, and the app leaves it so", SETTING, stored.value());
        }
        boolean keeps = overriding ? !deletes : stored.asBoolean();
        Configuration configuration = platform.configAdmin().getConfiguration(COMPONENT, null);
        Dictionary<String, Object> settings = configuration.getProperties();
        if (settings != null && Boolean.parseBoolean(String.valueOf(settings.get(SETTING))) != keeps) {
            settings.put(SETTING, Boolean.toString(keeps));
            configuration.update(settings);
        }
        return !keeps;
    }

    /** Puts back what the setting was, unless the operator has given it a value since. Blocks. */
    public void restore() {
        String earlier = store.saved(SETTING);
        if (earlier != null && isOurs(stored())) {
            if (earlier.equals(UNSET)) {
                platform.componentConfig().unsetProperty(COMPONENT, SETTING);
            } else {
                platform.componentConfig().setProperty(COMPONENT, SETTING, earlier);
            }
        }
        store.save(SETTING, null);
    }
}
