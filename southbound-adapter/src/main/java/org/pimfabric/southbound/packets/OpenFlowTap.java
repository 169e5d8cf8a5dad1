package org.pimfabric.southbound.packets;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.DeviceId;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowEventListener;
import org.onosproject.openflow.controller.OpenFlowMessageListener;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.onosproject.openflow.controller.RoleState;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.southbound.pipeline.Cookies;
import org.pimfabric.southbound.trial.Examination;
import org.pimfabric.southbound.trial.SwitchErrors;
import org.pimfabric.southbound.trial.TrialRequest;
import org.pimfabric.southbound.trial.TrialResult;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterFeatures;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Listens on ONOS's OpenFlow connections for what its services do not pass on: the buckets that a switch really has, and
 * its errors. It also runs the trials, which through those services would take a poll's ten seconds. ONOS's OpenFlow
 * bundles may be activated after the app, so nothing that uses them is loaded before {@link #attach}.
 */
public final class OpenFlowTap {
    private static final Logger LOG = LoggerFactory.getLogger(OpenFlowTap.class);

    /** An examination that has had no answer by then may be begun again. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

    // An error quotes the start of the message that it refuses (OpenFlow 1.3.5, 7.4.4).
    private static final int TYPE_OFFSET = 1;
    private static final byte FLOW_MOD = 14;
    private static final byte GROUP_MOD = 15;
    private static final int COOKIE_OFFSET = 8;
    private static final int GROUP_ID_OFFSET = 12;
    private static final int BYTES_NEEDED = 16;

    private static final class Running {
        final Examination examination;
        final OpenFlowSwitch connection;
        final long startedAt = System.nanoTime();

        Running(Examination examination, OpenFlowSwitch connection) {
            this.examination = examination;
            this.connection = connection;
        }
    }

    private final OpenFlowController controller;
    private final ApplicationId app;
    private final Consumer<SwitchReport> sink;
    private final Map<Dpid, Running> running = new ConcurrentHashMap<>();
    private final AtomicInteger rounds = new AtomicInteger();
    private final OpenFlowEventListener groupListener;

    /** Unlike the other kind of listener, it hears all of a switch's messages, and in their order. */
    private final OpenFlowMessageListener messageListener = new OpenFlowMessageListener() {
        @Override
        public void handleIncomingMessage(Dpid dpid, OFMessage message) {
            if (Examination.isAboutATrial(message)) {
                hearTrial(dpid, message);
            } else if (message instanceof OFErrorMsg) {
                hearError(dpid, (OFErrorMsg) message);
            }
        }

        @Override
        public void handleOutgoingMessage(Dpid dpid, List<OFMessage> messages) {
            // Only answers matter.
        }
    };

    private OpenFlowTap(OpenFlowController controller, ApplicationId app, Consumer<SwitchReport> sink) {
        this.controller = controller;
        this.app = app;
        this.sink = sink;
        groupListener = (dpid, message) -> BucketTap.overhear(dpid, message, sink);
    }

    /** Starts to listen to an {@code OpenFlowController}. The sink must never wait. */
    public static OpenFlowTap attach(Object controller, ApplicationId app, Consumer<SwitchReport> sink) {
        OpenFlowTap tap = new OpenFlowTap((OpenFlowController) controller, app, sink);
        tap.controller.addEventListener(tap.groupListener);
        tap.controller.addMessageListener(tap.messageListener);
        return tap;
    }

    public void detach() {
        controller.removeMessageListener(messageListener);
        controller.removeEventListener(groupListener);
        running.values().forEach(each -> each.connection.sendMsg(each.examination.removals()));
    }

    /** Does nothing unless this node masters the switch, and is not examining it already. */
    @SuppressWarnings("ReferenceEquality") // Each connection is an object of its own.
    public synchronized void examine(TrialRequest request) {
        Dpid dpid = Dpid.dpid(DeviceId.deviceId(request.device()).uri());
        OpenFlowSwitch connection = controller.getSwitch(dpid);
        Running earlier = running.get(dpid);
        if (connection == null
                || connection.getRole() != RoleState.MASTER
                || (earlier != null
                        && earlier.connection == connection
                        && System.nanoTime() - earlier.startedAt < PATIENCE_NANOS)) {
            return;
        }
        List<OFPort> ports = connection.getPorts().stream()
                .map(OFPortDesc::getPortNo)
                .filter(port -> port.getPortNumber() > 0)
                .sorted()
                .collect(Collectors.toList());
        OFMeterFeatures meters = connection.getMeterFeatures();
        try {
            Examination examination = Examination.of(
                    connection.factory(),
                    request,
                    ports,
                    meters == null ? 0 : meters.getMaxMeter(),
                    rounds.incrementAndGet());
            running.put(dpid, new Running(examination, connection));
            connection.sendMsg(examination.questions());
        } catch (UnsupportedOperationException e) {
            LOG.warn(
                    "{} cannot be tried in {}: {}",
                    request.device(),
                    connection.factory().getVersion(),
                    e.getMessage());
            sink.accept(new TrialReport(
                    request.device(), TrialResult.of(request.subject(), Map.of(), Abilities.UNLIMITED)));
        }
    }

    private void hearTrial(Dpid dpid, OFMessage message) {
        Running trial = running.get(dpid);
        if (trial != null && trial.examination.hear(message)) {
            trial.connection.sendMsg(trial.examination.removals());
            running.remove(dpid, trial);
            TrialResult result = trial.examination.result();
            if (result != null) {
                sink.accept(new TrialReport(Dpid.uri(dpid).toString(), result));
            }
        }
    }

    private void hearError(Dpid dpid, OFErrorMsg error) {
        ByteBuffer refused = ByteBuffer.wrap(error.getData().getData());
        if (refused.limit() < BYTES_NEEDED) {
            return;
        }
        boolean isOfGroup = refused.get(TYPE_OFFSET) == GROUP_MOD;
        long id = isOfGroup ? refused.getInt(GROUP_ID_OFFSET) : refused.getLong(COOKIE_OFFSET);
        if (isOfGroup || (refused.get(TYPE_OFFSET) == FLOW_MOD && Cookies.isOf(app, id))) {
            sink.accept(new Refusal(
                    Dpid.uri(dpid).toString(),
                    isOfGroup,
                    id,
                    SwitchErrors.textOf(error),
                    SwitchErrors.meansFull(error)));
        }
    }
}
