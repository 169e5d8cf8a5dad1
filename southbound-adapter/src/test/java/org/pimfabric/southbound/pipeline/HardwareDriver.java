package org.pimfabric.southbound.pipeline;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.onlab.osgi.ServiceDirectory;
import org.onosproject.driver.extensions.Ofdpa3ExtensionSelectorInterpreter;
import org.onosproject.driver.extensions.Ofdpa3ExtensionTreatmentInterpreter;
import org.onosproject.driver.extensions.OfdpaExtensionSelectorInterpreter;
import org.onosproject.driver.extensions.OfdpaExtensionTreatmentInterpreter;
import org.onosproject.driver.pipeline.ofdpa.Ofdpa2Pipeline;
import org.onosproject.driver.pipeline.ofdpa.Ofdpa3Pipeline;
import org.onosproject.net.DeviceId;
import org.onosproject.net.behaviour.ExtensionSelectorResolver;
import org.onosproject.net.behaviour.ExtensionTreatmentResolver;
import org.onosproject.net.behaviour.Pipeliner;
import org.onosproject.net.behaviour.PipelinerContext;
import org.onosproject.net.driver.DefaultDriver;
import org.onosproject.net.driver.DefaultDriverData;
import org.onosproject.net.driver.DefaultDriverHandler;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flowobjective.FlowObjectiveStore;
import org.onosproject.net.group.GroupDescription;

/** One of ONOS's real pipeliners for OF-DPA hardware, and what it has asked ONOS to put into its switch. */
final class HardwareDriver implements PipelinerContext, ServiceDirectory {
    static final DeviceId DEVICE = DeviceId.deviceId("of:0000000000000001");

    static final Driver OFDPA2 = new DefaultDriver(
            "ofdpa",
            List.of(),
            "",
            "",
            "",
            Map.of(
                    Pipeliner.class, Ofdpa2Pipeline.class,
                    ExtensionSelectorResolver.class, OfdpaExtensionSelectorInterpreter.class,
                    ExtensionTreatmentResolver.class, OfdpaExtensionTreatmentInterpreter.class),
            Map.of());

    static final Driver OFDPA3 = new DefaultDriver(
            "ofdpa3",
            List.of(OFDPA2),
            "",
            "",
            "",
            Map.of(
                    Pipeliner.class, Ofdpa3Pipeline.class,
                    ExtensionSelectorResolver.class, Ofdpa3ExtensionSelectorInterpreter.class,
                    ExtensionTreatmentResolver.class, Ofdpa3ExtensionTreatmentInterpreter.class),
            Map.of());

    static final Driver OF_A_VENDOR =
            new DefaultDriver("accton-ofdpa3", List.of(OFDPA3), "", "", "", Map.of(), Map.of());

    final Set<FlowRule> rules = new HashSet<>();
    final List<GroupDescription> groups = new ArrayList<>();
    final Pipeliner pipeliner;

    HardwareDriver(Driver driver) {
        pipeliner = new DefaultDriverHandler(new DefaultDriverData(driver, DEVICE)).behaviour(Pipeliner.class);
        pipeliner.init(DEVICE, this);
    }

    @Override
    public ServiceDirectory directory() {
        return this;
    }

    @Override
    public FlowObjectiveStore store() {
        return get(FlowObjectiveStore.class);
    }

    @Override
    public <T> T get(Class<T> service) {
        return service.cast(Proxy.newProxyInstance(
                service.getClassLoader(), new Class<?>[] {service}, (proxy, method, arguments) -> {
                    if (method.getName().equals("apply")) {
                        ((FlowRuleOperations) arguments[0]).stages().forEach(stage -> stage.forEach(this::apply));
                    } else if (method.getName().equals("addGroup")) {
                        groups.add((GroupDescription) arguments[0]);
                    }
                    return null;
                }));
    }

    private void apply(FlowRuleOperation operation) {
        if (operation.type() == FlowRuleOperation.Type.REMOVE) {
            rules.remove(operation.rule());
        } else {
            rules.add(operation.rule());
        }
    }
}
