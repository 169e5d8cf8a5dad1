package org.pimfabric.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.pimfabric.fabric.Edge;
import org.pimfabric.fabric.PuntRates;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.RouterConfig;

/** A valid configuration, as the router and the data plane take it. */
@AutoValue
public abstract class Configuration {
    static final String APP = "org.pimfabric";

    static final Configuration EMPTY = new AutoValue_Configuration(
            RouterConfig.builder().build(),
            List.of(),
            PuntRates.DEFAULT,
            false,
            OnosServiceSettings.read(Node.root(MissingNode.getInstance())),
            Map.of(),
            List.of());

    Configuration() {}

    public abstract RouterConfig router();

    /** Where each of the router's interfaces is. */
    public abstract List<Edge> edges();

    public abstract PuntRates settings();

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
        PuntRates settings = puntRates(pim.get("dataPlane"));
        root.requireNoErrors();
        if (router.interfaces().isEmpty()) {
            pim.get("interfaces").warning("enables PIM on no interface", "List some, as in [{\"name\": \"core\"}]");
        }
        return new AutoValue_Configuration(
                router,
                interfaces.edges(),
                settings,
                pim.get("dataPlane").get("keepForwardingWhenDeactivated").json().asBoolean(),
                OnosServiceSettings.read(pim.get("onosServices")),
                Map.copyOf(interfaces.routerNames()),
                root.warnings());
    }

    /** Returns a network configuration spelled as ONOS needs it. Other apps' settings are left as they are. */
    public static JsonNode clean(JsonNode netcfg) throws InvalidConfigurationException {
        Node typed = Node.root(netcfg);
        JsonNode clean = Schema.clean(typed);
        typed.requireNoErrors();
        // Editors use this key, and ONOS refuses it.
        return ((ObjectNode) clean).without("$schema");
    }

    private static PuntRates puntRates(Node node) {
        return PuntRates.of(
                node.get("controlPacketsPerSecond").json().asInt(PuntRates.DEFAULT.control()),
                node.get("newStreamPacketsPerSecond").json().asInt(PuntRates.DEFAULT.misses()),
                node.get("copiedPacketsPerSecond").json().asInt(PuntRates.DEFAULT.copies()));
    }

    final Configuration withRouter(RouterConfig router) {
        return new AutoValue_Configuration(
                router,
                edges(),
                settings(),
                keepsForwardingWhenDeactivated(),
                onosServices(),
                interfaceNames(),
                warnings());
    }
}
