package org.pimfabric.onos.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.ConfigFactory;
import org.onosproject.net.config.NetworkConfigEvent;
import org.onosproject.net.config.NetworkConfigListener;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.config.SubjectFactory;
import org.onosproject.net.config.basics.SubjectFactories;
import org.pimfabric.onos.Netcfg.JoinsConfig;
import org.pimfabric.onos.Netcfg.PimConfig;
import org.pimfabric.onos.Netcfg.PimInterfaceConfig;

/**
 * The parts of ONOS's network configuration that concern the app, as raw JSON. ONOS is told that any of ours is valid:
 * it could only say "invalid", and only of one part at a time, whereas the app judges the whole and says why.
 */
public final class StoredConfiguration {
    private static final String APPS = "apps";
    private static final String PORTS = "ports";
    private static final String PIM = "pim";
    private static final String JOINS = "joins";
    private static final String INTERFACES = "interfaces";
    private static final String PIM_INTERFACE = "pimInterface";
    private static final Set<String> KEYS = Set.of(PIM, JOINS, INTERFACES, PIM_INTERFACE);

    private final NetworkConfigService service;
    private final NetworkConfigRegistry registry;
    private final ApplicationId appId;
    private final NetworkConfigListener listener;
    private final List<ConfigFactory<?, ?>> factories = new ArrayList<>();

    /** {@code onChange} runs on one of ONOS's threads. */
    public StoredConfiguration(
            NetworkConfigService service, NetworkConfigRegistry registry, ApplicationId appId, Runnable onChange) {
        this.service = service;
        this.registry = registry;
        this.appId = appId;
        listener = event -> {
            if (concernsUs(event)) {
                onChange.run();
            }
        };
    }

    private boolean concernsUs(NetworkConfigEvent event) {
        Config<?> config = event.config().orElse(event.prevConfig().orElse(null));
        boolean ourSubject = appId.equals(event.subject()) || event.subject() instanceof ConnectPoint;
        return ourSubject && config != null && KEYS.contains(config.key());
    }

    public void register() {
        service.addListener(listener);
        register(SubjectFactories.APP_SUBJECT_FACTORY, PIM, PimConfig.class, PimConfig::new);
        register(SubjectFactories.APP_SUBJECT_FACTORY, JOINS, JoinsConfig.class, JoinsConfig::new);
        // This key belongs to ONOS's own PIM app whenever that is active.
        if (service.getConfigClass(PORTS, PIM_INTERFACE) == null) {
            register(
                    SubjectFactories.CONNECT_POINT_SUBJECT_FACTORY,
                    PIM_INTERFACE,
                    PimInterfaceConfig.class,
                    PimInterfaceConfig::new);
        }
    }

    private <S, C extends Config<S>> void register(
            SubjectFactory<S> subjects, String key, Class<C> type, Supplier<C> create) {
        ConfigFactory<S, C> factory = new ConfigFactory<>(subjects, type, key) {
            @Override
            public C createConfig() {
                return create.get();
            }
        };
        factories.add(factory);
        registry.registerConfigFactory(factory);
    }

    /** ONOS keeps the JSON, and hands it back when the app is next activated. */
    public void unregister() {
        service.removeListener(listener);
        factories.forEach(registry::unregisterConfigFactory);
        factories.clear();
    }

    /** Returns the configuration in the shape in which it is posted. Blocks. */
    public JsonNode read() {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        List<ConnectPoint> ports = new ArrayList<>(service.getSubjects(ConnectPoint.class));
        ports.sort(Comparator.naturalOrder());
        for (ConnectPoint port : ports) {
            String name = port.elementId() + "/" + port.port().toStringWithoutName();
            copy(root, PORTS, port, name, INTERFACES);
            copy(root, PORTS, port, name, PIM_INTERFACE);
        }
        copy(root, APPS, appId, appId.name(), PIM);
        copy(root, APPS, appId, appId.name(), JOINS);
        return root;
    }

    public boolean hasSettings(JsonNode read) {
        return read.path(APPS).path(appId.name()).has(PIM)
                || !read.path(PORTS).findValues(PIM_INTERFACE).isEmpty();
    }

    private <S> void copy(ObjectNode root, String kind, S subject, String subjectName, String key) {
        Config<S> config = stored(kind, subject, key);
        if (config != null) {
            root.with(kind).with(subjectName).set(key, config.node().deepCopy());
        }
    }

    @SuppressWarnings("unchecked") // ONOS returns a raw class for a key.
    private <S> @Nullable Config<S> stored(String kind, S subject, String key) {
        Class<Config<S>> type = (Class<Config<S>>) service.getConfigClass(kind, key);
        return type == null ? null : service.getConfig(subject, type);
    }

    /** Blocks. */
    public void storeJoins(JsonNode joins) {
        service.applyConfig(appId, JoinsConfig.class, joins);
    }
}
