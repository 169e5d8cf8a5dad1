package org.pimfabric.southbound;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.driver.DefaultDriver;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.driver.DriverService;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flow.instructions.Instructions.GroupInstruction;
import org.onosproject.net.flowobjective.FilteringObjective;
import org.onosproject.net.flowobjective.FlowObjectiveService;
import org.onosproject.net.flowobjective.Objective;
import org.onosproject.net.flowobjective.ObjectiveError;
import org.onosproject.net.group.DefaultGroup;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.meter.DefaultMeter;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterFailReason;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterRequest;
import org.onosproject.net.meter.MeterService;
import org.onosproject.net.meter.MeterState;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.packet.PacketService;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.southbound.pipeline.Pipeline;
import org.pimfabric.southbound.pipeline.PipelineKind;

/** ONOS's stores for one switch, with the habits that the adapter has to allow for. */
public final class FakeOnos {
    public static final String SWITCH = "of:0000000000000001";
    public static final ApplicationId APP = new DefaultApplicationId(77, "org.pimfabric");

    private static final class ClassifierConfig extends Config<DeviceId> {}

    public final Map<FlowRule, FlowRule> flows = new LinkedHashMap<>();
    public final Map<GroupKey, DefaultGroup> groups = new HashMap<>();
    public final Map<MeterId, Meter> meters = new HashMap<>();
    public final List<GroupDescription> added = new ArrayList<>();
    public final List<OutboundPacket> emitted = new ArrayList<>();

    /** Every write, in order, as in "add flow". */
    public final List<String> log = new ArrayList<>();

    /** Batches that wait for {@link #answer}, while {@link #answers} is off. */
    public final List<FlowRuleOperations> unanswered = new ArrayList<>();

    public final Map<String, String> saved = new HashMap<>();
    public JsonNode classifiers;
    public MeterFailReason meterError;
    public boolean answers = true;
    public boolean groupsAudited = true;
    public boolean groupTableFull;
    public boolean takesFilters = true;
    public boolean hasMeters = true;
    public boolean confirmsMeters = true;
    public Predicate<FlowRule> refuses = rule -> false;
    public int batches;

    private final List<GroupDescription> parked = new ArrayList<>();
    private int lastMeter;

    public static Pipeline pipeline(String driverName, PipelineSettings settings) {
        return pipeline(driverName, settings, Abilities.ALL);
    }

    public static Pipeline pipeline(String driverName, PipelineSettings settings, Abilities abilities) {
        Driver driver = new DefaultDriver(driverName, List.of(), "", "", "", Map.of(), Map.of());
        return PipelineKind.pipelineFor(DeviceId.deviceId(SWITCH), driver, APP, settings, abilities);
    }

    public Onos services() {
        return Onos.builder()
                .appId(APP)
                .devices(fake(DeviceService.class, (method, arguments) -> null))
                .mastership(fake(MastershipService.class, (method, arguments) -> null))
                .links(fake(LinkService.class, (method, arguments) -> null))
                .packets(fake(PacketService.class, (method, arguments) -> emitted.add((OutboundPacket) arguments[0])))
                .flows(fake(FlowRuleService.class, this::flowService))
                .groups(fake(GroupService.class, this::groupService))
                .meters(fake(MeterService.class, this::meterService))
                .objectives(fake(
                        FlowObjectiveService.class, (method, arguments) -> filter((FilteringObjective) arguments[1])))
                .drivers(fake(DriverService.class, (method, arguments) -> null))
                .savedSettings(fake(SavedSettings.class, (method, arguments) -> switch (method) {
                    case "saved" -> saved.get((String) arguments[0]);
                    case "save" -> saved.compute((String) arguments[0], (name, old) -> (String) arguments[1]);
                    default -> Set.copyOf(saved.keySet());
                }))
                .netcfg(fake(NetworkConfigService.class, this::configService))
                .build();
    }

    private static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> calls) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> calls.apply(method.getName(), arguments)));
    }

    private Object flowService(String method, Object[] arguments) {
        switch (method) {
            case "apply" -> {
                batches++;
                unanswered.add((FlowRuleOperations) arguments[0]);
                if (answers) {
                    answer();
                }
            }
            case "removeFlowRules" -> List.of((FlowRule[]) arguments[0]).forEach(flows::remove);
            case "getFlowEntries" -> {
                return flows.values().stream()
                        .map(rule -> rule instanceof DefaultFlowEntry ? rule : new DefaultFlowEntry(rule))
                        .toList();
            }
            default -> throw new UnsupportedOperationException(method);
        }
        return null;
    }

    public void answer() {
        // The switch's refusal of a group comes back before that of the flow which follows it.
        groups.values().removeIf(group -> group.state() == Group.GroupState.PENDING_ADD);
        FlowRuleOperations batch = unanswered.remove(0);
        List<FlowRule> refused = new ArrayList<>();
        for (FlowRuleOperation operation : batch.stages().get(0)) {
            FlowRule rule = operation.rule();
            if (operation.type() == FlowRuleOperation.Type.REMOVE) {
                log.add("remove flow");
                flows.remove(rule);
            } else if (refuses.test(rule) || !hasGroupOf(rule)) {
                refused.add(rule);
            } else {
                log.add(flows.put(rule, rule) == null ? "add flow" : "overwrite flow");
            }
        }
        if (refused.isEmpty()) {
            batch.callback().onSuccess(batch);
        } else {
            FlowRuleOperations.Builder failures = FlowRuleOperations.builder();
            refused.forEach(failures::add);
            batch.callback().onError(failures.build());
        }
    }

    private boolean hasGroupOf(FlowRule rule) {
        return rule.treatment().allInstructions().stream()
                .allMatch(instruction -> !(instruction instanceof GroupInstruction named)
                        || groups.values().stream()
                                .anyMatch(group ->
                                        group.id().equals(named.groupId()) && group.state() == Group.GroupState.ADDED));
    }

    /** As the OF-DPA drivers do for a tagged port. */
    private Object filter(FilteringObjective objective) {
        FlowRule rule = DefaultFlowRule.builder()
                .fromApp(APP)
                .forDevice(DeviceId.deviceId(SWITCH))
                .forTable(10)
                .withPriority(1)
                .withSelector(DefaultTrafficSelector.builder()
                        .add(objective.key())
                        .add(objective.conditions().iterator().next())
                        .build())
                .withTreatment(DefaultTrafficTreatment.builder().transition(20).build())
                .makePermanent()
                .build();
        if (objective.op() == Objective.Operation.REMOVE) {
            log.add("remove filter");
            flows.remove(rule);
        } else if (takesFilters) {
            log.add("add filter");
            flows.put(rule, rule);
            objective.context().orElseThrow().onSuccess(objective);
        } else {
            objective.context().orElseThrow().onError(objective, ObjectiveError.FLOWINSTALLATIONFAILED);
        }
        return null;
    }

    private Object groupService(String method, Object[] arguments) {
        switch (method) {
            case "addGroup" -> addGroup((GroupDescription) arguments[0]);
            case "removeGroup" -> {
                log.add("remove group");
                groups.get((GroupKey) arguments[1]).setState(Group.GroupState.PENDING_DELETE);
            }
            case "setBucketsForGroup" -> log.add("set buckets");
            case "getGroup" -> {
                return groups.get((GroupKey) arguments[1]);
            }
            case "getGroups" -> {
                return List.copyOf(groups.values());
            }
            default -> throw new UnsupportedOperationException(method);
        }
        return null;
    }

    private void addGroup(GroupDescription description) {
        if (!groupsAudited) {
            parked.add(description);
        } else if (!groups.containsKey(description.appCookie())) {
            log.add("add group");
            added.add(description);
            DefaultGroup group = new DefaultGroup(new GroupId(description.givenGroupId()), description);
            group.setState(groupTableFull ? Group.GroupState.PENDING_ADD : Group.GroupState.ADDED);
            groups.put(description.appCookie(), group);
        }
    }

    /** Has a poll find every rule. */
    public void confirmFlows() {
        flows.replaceAll((key, rule) -> new DefaultFlowEntry(rule, FlowEntry.FlowEntryState.ADDED));
    }

    public void auditGroups() {
        groupsAudited = true;
        parked.forEach(this::addGroup);
    }

    public long liveGroups() {
        return groups.values().stream()
                .filter(group -> group.state() == Group.GroupState.ADDED)
                .count();
    }

    private Object meterService(String method, Object[] arguments) {
        return switch (method) {
            case "submit" -> submit((MeterRequest) arguments[0]);
            case "withdraw" -> log.add("remove meter") && meters.remove((MeterId) arguments[1]) != null;
            case "getMeters" -> List.copyOf(meters.values());
            default -> throw new UnsupportedOperationException(method);
        };
    }

    private Meter submit(MeterRequest request) {
        if (!hasMeters) {
            throw new IllegalArgumentException("Must specify a cell id");
        }
        MeterId id = MeterId.meterId(++lastMeter);
        DefaultMeter meter = (DefaultMeter) DefaultMeter.builder()
                .forDevice(request.deviceId())
                .fromApp(request.appId())
                .withBands(request.bands())
                .withUnit(request.unit())
                .withCellId(id)
                .build();
        meter.setState(confirmsMeters ? MeterState.ADDED : MeterState.PENDING_ADD);
        meters.put(id, meter);
        log.add("add meter");
        if (meterError != null) {
            request.context().orElseThrow().onError(request, meterError);
        }
        return meter;
    }

    private Object configService(String method, Object[] arguments) {
        switch (method) {
            case "getConfigClass":
                return ClassifierConfig.class;
            case "applyConfig":
                log.add("set " + arguments[2]);
                classifiers = (JsonNode) arguments[3];
                return null;
            case "removeConfig":
                classifiers = null;
                return null;
            case "getSubjects":
                return Set.of(DeviceId.deviceId(SWITCH));
            case "getConfig":
                ClassifierConfig config = classifiers == null ? null : new ClassifierConfig();
                if (config != null) {
                    config.init((DeviceId) arguments[0], "classifiers", classifiers, new ObjectMapper(), null);
                }
                return config;
            default:
                throw new UnsupportedOperationException(method);
        }
    }
}
