package org.pimfabric.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.fabric.topology.Supervision;
import org.pimfabric.fabric.tree.TreePolicy;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.RouterConfig;

/** A valid configuration, as the router and the data plane take it. */
@AutoValue
public abstract class Configuration {
    static final String APP = "org.pimfabric";

    static final Configuration EMPTY = of(
                    Node.root(MissingNode.getInstance()), RouterConfig.builder().build(), List.of(), Map.of())
            .build();

    Configuration() {}

    public abstract RouterConfig router();

    /** Where each of the router's interfaces is. */
    public abstract List<Edge> edges();

    public abstract PuntRates settings();

    public abstract TreePolicy treePolicy();

    public abstract PipelineSettings pipelineSettings();

    public abstract SwitchPolicy switchPolicy();

    /** How many rules the streams may have of their own in all the switches; null if that follows from the heap. */
    public abstract @Nullable Integer maxStreamFlows();

    /** Whether what no rule matches goes to each switch's own forwarding. */
    public abstract boolean passesOtherTraffic();

    public abstract Supervision supervision();

    /** Whether deactivation leaves the rules in the switches and says no goodbye, so that an upgrade loses nothing. */
    public abstract boolean keepsForwardingWhenDeactivated();

    public abstract OnosServiceSettings onosServices();

    /** From each interface name that a user may type to the router's interfaces that it stands for. */
    public abstract Map<String, List<String>> interfaceNames();

    /** What is allowed, but is unlikely to do what was meant. */
    public abstract List<Problem> warnings();

    /** The names of the router's interfaces. */
    public final List<String> routerNames() {
        return edges().stream().map(Edge::name).collect(Collectors.toList());
    }

    /** Whether a join of a group has no effect unless it names a source. */
    public final boolean needsSource(Address group) {
        return RouterSettings.needsSource(router(), group);
    }

    /** Reads a whole network configuration: its "ports", and "apps"/"org.pimfabric"/"pim". */
    public static Configuration parse(JsonNode netcfg) throws InvalidConfigurationException {
        return parse(netcfg, EMPTY);
    }

    static Configuration parse(JsonNode netcfg, Configuration earlier) throws InvalidConfigurationException {
        Node typed = Node.root(netcfg);
        Node root = typed.withValue(Schema.clean(typed));
        root.requireNoErrors();
        Node pim = root.get("apps").get(APP).get("pim");
        EnabledInterfaces interfaces =
                new EnabledInterfaces(root.get("ports"), pim.get("interfaces"), earlier.interfaceNames());
        RouterConfig router = RouterSettings.read(pim, interfaces);
        Builder configuration = of(pim, router, interfaces.edges(), Map.copyOf(interfaces.routerNames()));
        root.requireNoErrors();
        if (router.interfaces().isEmpty()) {
            pim.get("interfaces").warning("enables PIM on no interface", "List some, as in [{\"name\": \"core\"}]");
        }
        FabricSettings.checkUntaggedVlan(pim.get("dataPlane"), interfaces.edges());
        SwitchSettings.checkInterfaces(pim, interfaces.edges(), configuration.switchPolicy());
        return configuration.warnings(root.warnings()).build();
    }

    /** Returns a network configuration spelled as ONOS needs it. Other apps' settings are left as they are. */
    public static JsonNode clean(JsonNode netcfg) throws InvalidConfigurationException {
        Node typed = Node.root(netcfg);
        JsonNode clean = Schema.clean(typed);
        typed.requireNoErrors();
        // Editors use this key, and ONOS refuses it.
        return ((ObjectNode) clean).without("$schema");
    }

    private static Builder of(Node pim, RouterConfig router, List<Edge> edges, Map<String, List<String>> names) {
        Node dataPlane = pim.get("dataPlane");
        return new AutoValue_Configuration.Builder()
                .router(router)
                .edges(edges)
                .settings(FabricSettings.puntRates(dataPlane))
                .treePolicy(FabricSettings.treePolicy(pim))
                .pipelineSettings(FabricSettings.pipelineSettings(dataPlane))
                .switchPolicy(SwitchSettings.read(dataPlane))
                .maxStreamFlows(FabricSettings.numberIfGiven(dataPlane.get("maxStreamFlows")))
                .passesOtherTraffic(FabricSettings.passesOtherTraffic(dataPlane))
                .supervision(FabricSettings.supervision(dataPlane))
                .keepsForwardingWhenDeactivated(
                        dataPlane.get("keepForwardingWhenDeactivated").json().asBoolean())
                .onosServices(OnosServiceSettings.read(pim.get("onosServices")))
                .interfaceNames(names)
                .warnings(List.of());
    }

    abstract Builder toBuilder();

    @AutoValue.Builder
    abstract static class Builder {
        abstract Builder router(RouterConfig value);

        abstract Builder edges(List<Edge> value);

        abstract Builder settings(PuntRates value);

        abstract Builder treePolicy(TreePolicy value);

        abstract Builder pipelineSettings(PipelineSettings value);

        abstract Builder switchPolicy(SwitchPolicy value);

        abstract SwitchPolicy switchPolicy();

        abstract Builder passesOtherTraffic(boolean value);

        abstract Builder maxStreamFlows(@Nullable Integer value);

        abstract Builder supervision(Supervision value);

        abstract Builder keepsForwardingWhenDeactivated(boolean value);

        abstract Builder onosServices(OnosServiceSettings value);

        abstract Builder interfaceNames(Map<String, List<String>> value);

        abstract Builder warnings(List<Problem> value);

        abstract Configuration build();
    }
}
