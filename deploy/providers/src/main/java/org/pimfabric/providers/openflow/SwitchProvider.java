package org.pimfabric.providers.openflow;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.onlab.util.Tools;
import org.onosproject.net.DeviceId;
import org.onosproject.net.provider.AbstractProvider;
import org.onosproject.net.provider.ProviderId;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowEventListener;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.onosproject.openflow.controller.OpenFlowSwitchListener;
import org.onosproject.openflow.controller.RoleState;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A provider that follows the connected switches, hears their replies, and polls each one that this node masters. */
abstract class SwitchProvider extends AbstractProvider implements OpenFlowSwitchListener, OpenFlowEventListener {
    static final ProviderId ID = new ProviderId("of", "org.pimfabric.providers");

    private static final Logger LOG = LoggerFactory.getLogger(SwitchProvider.class);
    private static final Duration FIRST_POLL = Duration.ofSeconds(1);

    private final OpenFlowController controller;
    private final Duration pollPeriod;
    private final Map<Dpid, OpenFlowSwitch> switches = new ConcurrentHashMap<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(
            Tools.groupedThreads("embedded", getClass().getSimpleName()));

    SwitchProvider(OpenFlowController controller, Duration pollPeriod) {
        super(ID);
        this.controller = controller;
        this.pollPeriod = pollPeriod;
    }

    abstract void poll(OpenFlowSwitch device);

    void connected(OpenFlowSwitch device) {}

    void disconnected(Dpid dpid) {}

    final void start() {
        controller.addEventListener(this);
        controller.addListener(this);
        controller.getSwitches().forEach(device -> switchAdded(device.getDpid()));
    }

    final void stop() {
        controller.removeListener(this);
        controller.removeEventListener(this);
        timer.shutdownNow();
    }

    final Optional<OpenFlowSwitch> find(DeviceId device) {
        return Optional.ofNullable(switches.get(Dpid.dpid(device.uri())));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Failures are logged, and nothing waits for the task.
    final void after(Duration delay, Runnable task) {
        timer.schedule(
                () -> {
                    try {
                        task.run();
                    } catch (RuntimeException e) {
                        LOG.warn("A timed task failed", e);
                    }
                },
                delay.toMillis(),
                TimeUnit.MILLISECONDS);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // Each connection is an object of its own.
    public final void switchAdded(Dpid dpid) {
        OpenFlowSwitch device = controller.getSwitch(dpid);
        if (device == null) {
            return;
        }
        if (device.factory().getVersion() != OFVersion.OF_13 && !Version10.isSpokenBy(device)) {
            LOG.error(
                    "Ignoring {}: it speaks {}, and the embedded ONOS only OpenFlow 1.0 and 1.3",
                    Wire.device(dpid),
                    device.factory().getVersion());
        } else if (switches.put(dpid, device) != device) {
            connected(device);
            after(FIRST_POLL, () -> pollWhileConnected(device));
        }
    }

    private void pollWhileConnected(OpenFlowSwitch device) {
        if (device.equals(switches.get(device.getDpid()))) {
            boolean master = device.getRole() == RoleState.MASTER;
            after(master ? pollPeriod : FIRST_POLL, () -> pollWhileConnected(device));
            if (master) {
                poll(device);
            }
        }
    }

    @Override
    public final void switchRemoved(Dpid dpid) {
        if (switches.remove(dpid) != null) {
            disconnected(dpid);
        }
    }

    @Override
    public void switchChanged(Dpid dpid) {}

    @Override
    public void portChanged(Dpid dpid, OFPortStatus status) {}

    @Override
    public void receivedRoleReply(Dpid dpid, RoleState requested, RoleState response) {}
}
