package org.pimfabric.providers.openflow;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.onlab.util.Tools;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.onosproject.openflow.controller.RoleState;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/** One connection to a switch, as polling uses it. It has a thread of its own, since ONOS's store may block. */
final class SwitchChannel implements PolledSwitch, Executor {
    private static final ThreadFactory THREADS = Tools.groupedThreads("embedded", "flow-poll-%d");

    private final OpenFlowSwitch device;
    private final BiConsumer<Duration, Runnable> timer;
    private final long tableSizesXid = Wire.FACTORY.nextXid();

    /** The thread ends by itself once the switch has gone. */
    private final Executor thread =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), THREADS);

    SwitchChannel(OpenFlowSwitch device, BiConsumer<Duration, Runnable> timer) {
        this.device = device;
        this.timer = timer;
    }

    @Override
    public void requestTableSizes() {
        device.sendMsg(
                device.factory().buildTableStatsRequest().setXid(tableSizesXid).build());
    }

    boolean refusesTableSizes(OFErrorMsg error) {
        return error.getXid() == tableSizesXid;
    }

    @Override
    public long requestRules(long cookie, long cookieMask) {
        long xid = Wire.FACTORY.nextXid();
        OFFlowStatsRequest.Builder request = device.factory()
                .buildFlowStatsRequest()
                .setXid(xid)
                .setTableId(TableId.ALL)
                .setMatch(device.factory().matchWildcardAll())
                .setOutPort(OFPort.ANY);
        if (!Version10.isSpokenBy(device)) {
            request.setOutGroup(OFGroup.ANY).setCookie(U64.of(cookie)).setCookieMask(U64.of(cookieMask));
        }
        device.sendMsg(request.build());
        return xid;
    }

    @Override
    public void delete(List<FlowRule> rules) {
        device.sendMsg(rules.stream()
                .<OFMessage>map(rule -> FlowMessages.delete(device, rule, Wire.FACTORY.nextXid()))
                .toList());
    }

    @Override
    public void later(Duration delay, Runnable task) {
        timer.accept(delay, () -> execute(task));
    }

    @Override
    public void execute(Runnable task) {
        thread.execute(() -> {
            if (device.isConnected() && device.getRole() == RoleState.MASTER) {
                task.run();
            }
        });
    }
}
