package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowEntry.FlowEntryState;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.group.Group;
import org.onosproject.net.meter.DefaultMeterRequest;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterState;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.pipeline.VlanFilter;

/** What ONOS's stores hold for this app on one switch, less what is already on its way out. Its methods block. */
final class Inventory {
    final Map<RuleKey, FlowEntry> flows = new HashMap<>();

    /** The rules that the driver has written for the app's filtering objectives. They are not among the flows. */
    final Map<FlowRule, VlanFilter> filters = new HashMap<>();

    final Map<Integer, Group> groups = new HashMap<>();

    /** The groups that ONOS has been told to delete, and has not yet seen gone. They are not among the others. */
    final List<Group> groupsLeaving = new ArrayList<>();

    final Map<MeterId, Meter> meters = new HashMap<>();

    /** A switch deletes the rules that name a group or a meter along with it. */
    final Set<MeterId> metersInUse = new HashSet<>();

    private final Set<Integer> groupsInUse = new HashSet<>();
    private final Onos onos;

    private Inventory(Onos onos) {
        this.onos = onos;
    }

    static Inventory read(Onos onos, DeviceId device) {
        Inventory inventory = new Inventory(onos);
        for (FlowEntry flow : onos.flows().getFlowEntries(device)) {
            boolean leaving = flow.state() == FlowEntryState.PENDING_REMOVE || flow.state() == FlowEntryState.REMOVED;
            if (flow.appId() == onos.appId().id() && !leaving) {
                inventory.add(flow);
            }
        }
        for (Group group : onos.groups().getGroups(device)) {
            if (onos.appId().equals(group.appId())) {
                inventory.add(group);
            }
        }
        for (Meter meter : onos.meters().getMeters(device)) {
            if (onos.appId().equals(meter.appId()) && meter.state() != MeterState.PENDING_REMOVE) {
                inventory.meters.put(idOf(meter), meter);
            }
        }
        return inventory;
    }

    private void add(Group group) {
        if (group.state() == Group.GroupState.PENDING_DELETE) {
            groupsLeaving.add(group);
        } else {
            groups.put(group.id().id(), group);
        }
    }

    private void add(FlowEntry flow) {
        VlanFilter filter = VlanFilter.behind(flow);
        if (filter == null) {
            flows.put(new RuleKey(flow), flow);
            Optional.ofNullable(InstalledFlow.meterOf(flow)).ifPresent(metersInUse::add);
            groupsInUse.addAll(groupsNamedBy(flow.treatment()));
        } else {
            filters.put(flow, filter);
        }
    }

    /** Returns whether a rule leads to a group, directly or through others. */
    boolean isInUse(Group group) {
        return groupsInUse.contains(group.id().id())
                || groups.values().stream()
                        .anyMatch(other -> chainedTo(other).anyMatch(group.id().id()::equals) && isInUse(other));
    }

    private static Stream<Integer> chainedTo(Group group) {
        return group.buckets().buckets().stream().flatMap(bucket -> groupsNamedBy(bucket.treatment()).stream());
    }

    /** Every audit asks this of every rule, so it builds no stream. */
    private static List<Integer> groupsNamedBy(TrafficTreatment treatment) {
        List<Integer> ids = new ArrayList<>();
        for (Instruction instruction : treatment.allInstructions()) {
            if (instruction.type() == Instruction.Type.GROUP) {
                ids.add(((Instructions.GroupInstruction) instruction).groupId().id());
            }
        }
        return ids;
    }

    static MeterId idOf(Meter meter) {
        return (MeterId) meter.meterCellId();
    }

    /** A switch may refuse to delete a group that another chains to. */
    List<Group> groupsInRemovalOrder() {
        List<Group> ordered = new ArrayList<>(groups.values());
        ordered.sort(Comparator.comparing((Group group) -> group.type() != Group.Type.ALL)
                .thenComparing(Inventory::endsAChain));
        return ordered;
    }

    private static boolean endsAChain(Group group) {
        return chainedTo(group).findAny().isEmpty();
    }

    boolean isEmpty() {
        return flows.isEmpty() && filters.isEmpty() && groups.isEmpty() && meters.isEmpty();
    }

    /** Flows go first, or ONOS would put back those that the switch deletes along with their group or meter. */
    void removeAll() throws InterruptedException {
        List<FlowRule> rules = new ArrayList<>(flows.values());
        rules.addAll(filters.keySet());
        if (!rules.isEmpty()) {
            removeFlows(rules);
        }
        // A filter may have rules under the driver's name too.
        filters.forEach((rule, filter) -> withdraw(onos, rule.deviceId(), filter));
        for (Group group : groupsInRemovalOrder()) {
            onos.groups().removeGroup(group.deviceId(), group.appCookie(), onos.appId());
        }
        meters.values().forEach(meter -> withdraw(onos, meter));
    }

    private void removeFlows(List<FlowRule> rules) throws InterruptedException {
        CountDownLatch answered = new CountDownLatch(1);
        FlowRuleOperations.Builder operations = FlowRuleOperations.builder();
        rules.forEach(operations::remove);
        onos.flows().apply(operations.build(new BatchAnswer(refused -> answered.countDown())));
        if (!answered.await(BatchAnswer.TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)) {
            throw new IllegalStateException(rules.get(0).deviceId() + " did not confirm the removal of old flows");
        }
    }

    static void withdraw(Onos onos, DeviceId device, VlanFilter filter) {
        onos.objectives().filter(device, filter.toObjective(onos.appId()).remove());
    }

    @SuppressWarnings("deprecation") // Its successor is missing from ONOS 2.6.0.
    static void withdraw(Onos onos, Meter meter) {
        onos.meters()
                .withdraw(
                        DefaultMeterRequest.builder()
                                .fromApp(onos.appId())
                                .forDevice(meter.deviceId())
                                .withUnit(meter.unit())
                                .withBands(meter.bands())
                                .remove(),
                        idOf(meter));
    }
}
