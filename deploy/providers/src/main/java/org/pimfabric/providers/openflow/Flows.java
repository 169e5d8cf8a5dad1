package org.pimfabric.providers.openflow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.onosproject.event.EventDeliveryService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.CompletedBatchOperation;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleProvider;
import org.onosproject.net.flow.FlowRuleProviderRegistry;
import org.onosproject.net.flow.FlowRuleProviderService;
import org.onosproject.net.flow.FlowRuleStore;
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
import org.projectfloodlight.openflow.protocol.OFTableStatsEntry;
import org.projectfloodlight.openflow.protocol.OFTableStatsReply;
import org.projectfloodlight.openflow.protocol.OFVersion;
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
    private final FlowRuleStore store;
    private final EventDeliveryService events;
    private final Map<Long, Batch> batchesByXid = new ConcurrentHashMap<>();
    private final Map<Dpid, Polling> polling = new ConcurrentHashMap<>();

    private record Batch(long id, DeviceId device, List<FlowRule> rules, Set<FlowRule> failed) {}

    private record Polling(SwitchChannel channel, FlowPoller poller) {}

    @Activate
    public Flows(
            @Reference OpenFlowController controller,
            @Reference FlowRuleProviderRegistry registry,
            @Reference FlowRuleStore store,
            @Reference EventDeliveryService events) {
        super(controller, PollPacer.PERIOD);
        this.registry = registry;
        this.store = store;
        this.events = events;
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
                    .ifPresent(device -> send(
                            device, List.of(rule), List.of(FlowMessages.add(device, rule, Wire.FACTORY.nextXid()))));
        }
    }

    /** ONOS calls this only from within a report, and so on the switch's polling thread. */
    @Override
    public void removeFlowRule(FlowRule... rules) {
        for (FlowRule rule : rules) {
            pollingOf(Dpid.dpid(rule.deviceId().uri()))
                    .ifPresent(its -> its.poller().extraneous(rule));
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
        batchesByXid.put(xid, batch);
        OpenFlowSwitch device = find(batch.device()).orElse(null);
        if (device == null) {
            complete(xid, false);
            return;
        }
        List<OFMessage> messages = new ArrayList<>();
        for (FlowRuleBatchEntry entry : operation.getOperations()) {
            try {
                messages.add(
                        entry.operator() == FlowRuleBatchEntry.FlowRuleOperation.REMOVE
                                ? FlowMessages.delete(device, entry.target(), xid)
                                : FlowMessages.add(device, entry.target(), xid));
            } catch (UnsupportedOperationException e) {
                LOG.warn("The embedded ONOS {}, in {}", e.getMessage(), entry.target());
                batch.failed().add(entry.target());
            }
        }
        messages.add(device.factory().buildBarrierRequest().setXid(xid).build());
        send(device, batch.rules(), messages);
        after(BATCH_TIMEOUT, () -> complete(xid, false));
    }

    private void send(OpenFlowSwitch device, List<FlowRule> rules, List<OFMessage> messages) {
        pollingOf(device.getDpid()).ifPresent(its -> its.poller().writing(rules));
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

    private Optional<Polling> pollingOf(Dpid dpid) {
        return Optional.ofNullable(polling.get(dpid));
    }

    private void onPollingThread(Dpid dpid, Consumer<FlowPoller> task) {
        pollingOf(dpid).ifPresent(its -> its.channel().execute(() -> task.accept(its.poller())));
    }

    @Override
    void connected(OpenFlowSwitch device) {
        SwitchChannel channel = new SwitchChannel(device, this::after);
        StoredRules stored = new OnosRules(Wire.device(device.getDpid()), core, store, events);
        polling.put(device.getDpid(), new Polling(channel, new FlowPoller(channel, stored)));
    }

    @Override
    void disconnected(Dpid dpid) {
        polling.remove(dpid);
    }

    @Override
    void poll(OpenFlowSwitch device) {
        onPollingThread(device.getDpid(), FlowPoller::poll);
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
            } else if (pollingOf(dpid)
                    .filter(its -> its.channel().refusesTableSizes(error))
                    .isPresent()) {
                // A table of unknown size is read whole.
                onPollingThread(dpid, poller -> poller.sized(0));
            }
        } else if (message instanceof OFFlowRemoved removed) {
            read(() -> FlowMessages.entry(Wire.device(dpid), removed)).ifPresent(core::flowRemoved);
        } else if (message instanceof OFTableStatsReply reply) {
            long rules = reply.getEntries().stream()
                    .mapToLong(OFTableStatsEntry::getActiveCount)
                    .sum();
            // OpenFlow 1.0 cannot ask for a slice.
            onPollingThread(dpid, poller -> poller.sized(reply.getVersion() == OFVersion.OF_10 ? 0 : rules));
        } else if (message instanceof OFFlowStatsReply reply) {
            onPollingThread(dpid, poller -> poller.replied(reply.getXid(), entries(Wire.device(dpid), reply)));
        }
    }

    private static List<FlowEntry> entries(DeviceId device, OFFlowStatsReply reply) {
        return reply.getEntries().stream()
                .flatMap(stats -> read(() -> FlowMessages.entry(device, stats)).stream())
                .toList();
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
