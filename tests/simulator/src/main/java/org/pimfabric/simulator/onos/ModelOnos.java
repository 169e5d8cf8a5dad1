package org.pimfabric.simulator.onos;

import com.google.common.collect.Iterables;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.driver.DefaultDriver;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.driver.DriverService;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flowobjective.FlowObjectiveService;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupKey;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterRequest;
import org.onosproject.net.meter.MeterService;
import org.onosproject.net.packet.PacketService;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.SavedSettings;
import org.pimfabric.southbound.pipeline.Pipeline;
import org.pimfabric.southbound.pipeline.PipelineKind;

/** The services of ONOS that the reconciler calls, over the switches of one fabric. Any other call throws. */
public final class ModelOnos {
    private static final ApplicationId APP = new DefaultApplicationId(77, "org.pimfabric");
    private static final Driver DRIVER = new DefaultDriver("default", List.of(), "", "", "", Map.of(), Map.of());

    /** Answers the calls of one of ONOS's wide interfaces, by the name of the method. */
    private interface Calls {
        @Nullable
        Object answer(String method, Object[] arguments);
    }

    private final Map<String, ManagedSwitch> switches = new LinkedHashMap<>();

    public ModelOnos(List<String> devices, Conditions conditions, PollListener listener) {
        devices.forEach(device -> switches.put(device, new ManagedSwitch(device, conditions, listener)));
    }

    public static Pipeline pipelineOf(String device, Abilities abilities) {
        return PipelineKind.pipelineFor(DeviceId.deviceId(device), DRIVER, APP, PipelineSettings.DEFAULT, abilities);
    }

    public ManagedSwitch named(String device) {
        return Objects.requireNonNull(switches.get(device));
    }

    public Collection<ManagedSwitch> switches() {
        return switches.values();
    }

    public Onos services() {
        return Onos.builder()
                .appId(APP)
                .flows(service(FlowRuleService.class, this::flowCall))
                .groups(service(GroupService.class, this::groupCall))
                .meters(service(MeterService.class, this::meterCall))
                .netcfg(service(NetworkConfigService.class, ModelOnos::configCall))
                .savedSettings(service(SavedSettings.class, (method, arguments) -> null))
                .devices(service(DeviceService.class, ModelOnos::unknown))
                .mastership(service(MastershipService.class, ModelOnos::unknown))
                .links(service(LinkService.class, ModelOnos::unknown))
                .packets(service(PacketService.class, ModelOnos::unknown))
                .objectives(service(FlowObjectiveService.class, ModelOnos::unknown))
                .drivers(service(DriverService.class, ModelOnos::unknown))
                .build();
    }

    private static <T> T service(Class<T> type, Calls calls) {
        Class<?>[] types = {type};
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), types, (self, method, arguments) -> calls.answer(method.getName(), arguments)));
    }

    private ManagedSwitch at(Object deviceId) {
        return named(deviceId.toString());
    }

    private @Nullable Object flowCall(String method, Object[] arguments) {
        switch (method) {
            case "getFlowEntries" -> {
                return at(arguments[0]).flows.entries();
            }
            case "apply" -> apply((FlowRuleOperations) arguments[0]);
            case "removeFlowRules" -> {
                for (FlowRule rule : (FlowRule[]) arguments[0]) {
                    at(rule.deviceId())
                            .flows
                            .apply(List.of(new FlowRuleOperation(rule, FlowRuleOperation.Type.REMOVE)), refused -> {});
                }
            }
            default -> unknown(method, arguments);
        }
        return null;
    }

    /** The reconciler's batches have one stage, for one switch. */
    private void apply(FlowRuleOperations operations) {
        Set<FlowRuleOperation> batch = Iterables.getOnlyElement(operations.stages());
        at(batch.iterator().next().rule().deviceId()).flows.apply(batch, refused -> {
            if (refused.isEmpty()) {
                operations.callback().onSuccess(operations);
            } else {
                FlowRuleOperations.Builder failed = FlowRuleOperations.builder();
                refused.forEach(failed::add);
                operations.callback().onError(failed.build());
            }
        });
    }

    private @Nullable Object groupCall(String method, Object[] arguments) {
        switch (method) {
            case "getGroups" -> {
                return at(arguments[0]).groups.all();
            }
            case "getGroup" -> {
                return at(arguments[0]).groups.get((GroupKey) arguments[1]);
            }
            case "addGroup" -> {
                GroupDescription group = (GroupDescription) arguments[0];
                at(group.deviceId()).groups.add(group);
            }
            case "setBucketsForGroup" ->
                at(arguments[0]).groups.setBuckets((GroupKey) arguments[1], (GroupBuckets) arguments[2]);
            case "removeGroup" -> at(arguments[0]).groups.remove((GroupKey) arguments[1]);
            default -> unknown(method, arguments);
        }
        return null;
    }

    private @Nullable Object meterCall(String method, Object[] arguments) {
        switch (method) {
            case "getMeters" -> {
                return at(arguments[0]).meters.all();
            }
            case "submit" -> {
                MeterRequest request = (MeterRequest) arguments[0];
                return at(request.deviceId()).meters.submit(request);
            }
            case "withdraw" ->
                at(((MeterRequest) arguments[0]).deviceId()).meters.withdraw((MeterId) arguments[1]);
            default -> unknown(method, arguments);
        }
        return null;
    }

    /** The model sorts no packet-ins into queues, so it has no use for the classifiers that the reconciler empties. */
    private static @Nullable Object configCall(String method, Object[] arguments) {
        return method.equals("getConfigClass") || method.equals("applyConfig") ? null : unknown(method, arguments);
    }

    private static Object unknown(String method, Object[] arguments) {
        throw new UnsupportedOperationException("the model of ONOS has no " + method + Arrays.toString(arguments));
    }
}
