package org.pimfabric.providers.openflow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.CompletedBatchOperation;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleProvider;
import org.onosproject.net.flow.FlowRuleProviderRegistry;
import org.onosproject.net.flow.FlowRuleProviderService;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchEntry;
import org.onosproject.net.flow.oldbatch.FlowRuleBatchOperation;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.protocol.OFBarrierReply;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowStatsReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes flow rules in batches that end in a barrier, and polls each switch for the rules that it holds. */
@Component(
        immediate = true,
        service = {})
public final class Flows extends SwitchProvider implements FlowRuleProvider {
    private static final Logger LOG = LoggerFactory.getLogger(Flows.class);
    private static final Duration BATCH_TIMEOUT = Duration.ofSeconds(10);

    private final FlowRuleProviderRegistry registry;
    private final FlowRuleProviderService core;
    private final Map<Long, Batch> batchesByXid = new ConcurrentHashMap<>();
    private final Map<Dpid, PollPacer> pacers = new ConcurrentHashMap<>();

    private record Batch(long id, DeviceId device, List<FlowRule> rules, Set<FlowRule> failed) {}

    @Activate
    public Flows(@Reference OpenFlowController controller, @Reference FlowRuleProviderRegistry registry) {
        super(controller, PollPacer.PERIOD);
        this.registry = registry;
        core = registry.register(this);
        start();
    }

    @Deactivate
    void deactivate() {
        stop();
        registry.unregister(this);
    }

    @Override
    public void applyFlowRule(FlowRule... rules) {
        for (FlowRule rule : rules) {
            find(rule.deviceId())
                    .ifPresent(device -> send(device, List.of(FlowMessages.add(rule, Wire.FACTORY.nextXid()))));
        }
    }

    @Override
    public void removeFlowRule(FlowRule... rules) {
        for (FlowRule rule : rules) {
            find(rule.deviceId())
                    .ifPresent(device -> send(device, List.of(FlowMessages.delete(rule, Wire.FACTORY.nextXid()))));
        }
    }

    /** The whole batch has one xid: only then does the controller hand over its errors before its barrier reply. */
    @Override
    @SuppressWarnings("deprecation") // The interface still takes the old batch types.
    public void executeBatch(FlowRuleBatchOperation operation) {
        long xid = Wire.FACTORY.nextXid();
        Batch batch = new Batch(
                operation.id(),
                operation.deviceId(),
                operation.getOperations().stream()
                        .map(FlowRuleBatchEntry::target)
                        .toList(),
                ConcurrentHashMap.newKeySet());
        List<OFMessage> messages = new ArrayList<>();
        for (FlowRuleBatchEntry entry : operation.getOperations()) {
            try {
                boolean remove = entry.operator() == FlowRuleBatchEntry.FlowRuleOperation.REMOVE;
                messages.add(remove ? FlowMessages.delete(entry.target(), xid) : FlowMessages.add(entry.target(), xid));
            } catch (UnsupportedOperationException e) {
                LOG.warn("The embedded ONOS {}, in {}", e.getMessage(), entry.target());
                batch.failed().add(entry.target());
            }
        }
        messages.add(Wire.FACTORY.buildBarrierRequest().setXid(xid).build());
        batchesByXid.put(xid, batch);
        find(batch.device())
                .ifPresentOrElse(
                        device -> {
                            send(device, messages);
                            after(BATCH_TIMEOUT, () -> complete(xid, false));
                        },
                        () -> complete(xid, false));
    }

    private void send(OpenFlowSwitch device, List<OFMessage> messages) {
        pacer(device.getDpid()).wrote(messages.size());
        device.sendMsg(messages);
    }

    private void complete(long xid, boolean answered) {
        Batch batch = batchesByXid.remove(xid);
        if (batch != null) {
            Set<FlowRule> failed = Set.copyOf(answered ? batch.failed() : batch.rules());
            core.batchOperationCompleted(
                    batch.id(), new CompletedBatchOperation(failed.isEmpty(), failed, batch.device()));
        }
    }

    private PollPacer pacer(Dpid dpid) {
        return pacers.computeIfAbsent(dpid, unused -> new PollPacer());
    }

    @Override
    void disconnected(Dpid dpid) {
        pacers.remove(dpid);
    }

    @Override
    void poll(OpenFlowSwitch device) {
        if (pacer(device.getDpid()).mayPoll()) {
            device.sendMsg(Wire.FACTORY
                    .buildFlowStatsRequest()
                    .setXid(Wire.FACTORY.nextXid())
                    .setTableId(TableId.ALL)
                    .setMatch(Wire.FACTORY.matchWildcardAll())
                    .setOutPort(OFPort.ANY)
                    .setOutGroup(OFGroup.ANY)
                    .build());
        }
    }

    @Override
    public void handleMessage(Dpid dpid, OFMessage message) {
        if (message instanceof OFBarrierReply) {
            complete(message.getXid(), true);
        } else if (message instanceof OFErrorMsg error) {
            Batch batch = batchesByXid.get(error.getXid());
            if (batch != null) {
                batch.rules().stream()
                        .filter(rule -> FlowMessages.refuses(error, rule))
                        .forEach(batch.failed()::add);
            }
        } else if (message instanceof OFFlowRemoved removed) {
            read(() -> FlowMessages.entry(Wire.device(dpid), removed)).ifPresent(core::flowRemoved);
        } else if (message instanceof OFFlowStatsReply reply) {
            DeviceId device = Wire.device(dpid);
            core.pushFlowMetrics(
                    device,
                    reply.getEntries().stream()
                            .flatMap(stats -> read(() -> FlowMessages.entry(device, stats)).stream())
                            .toList());
            pacer(dpid).answered();
        }
    }

    private static Optional<FlowEntry> read(Supplier<FlowEntry> entry) {
        try {
            return Optional.of(entry.get());
        } catch (UnsupportedOperationException e) {
            LOG.debug("Leaving alone a rule that is not ours: {}", e.getMessage());
            return Optional.empty();
        }
    }
}
