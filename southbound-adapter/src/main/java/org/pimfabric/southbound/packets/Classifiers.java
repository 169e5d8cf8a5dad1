package org.pimfabric.southbound.packets;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.NetworkConfigEvent;
import org.onosproject.net.config.NetworkConfigService;
import org.pimfabric.southbound.Onos;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps ONOS from dropping a switch over a packet that it cannot parse, such as a Hello that ends in an empty option.
 * ONOS trips while it sorts packet-ins into queues, which it skips for a switch whose list of classifiers is empty.
 * The operator's own list is saved, and put back when the app lets go of the switch. These methods block.
 */
public final class Classifiers {
    private static final Logger LOG = LoggerFactory.getLogger(Classifiers.class);
    private static final String SUBJECT = "devices";
    private static final String KEY = "classifiers";
    private static final String SAVED = KEY + "/";
    private static final String ABSENT = "";

    private Classifiers() {}

    public static void clear(Onos onos, DeviceId device) {
        Config<DeviceId> stored = stored(onos.netcfg(), device);
        if (!isEmptyList(stored)) {
            onos.savedSettings()
                    .save(
                            SAVED + device,
                            stored == null ? ABSENT : stored.node().toString());
            onos.netcfg().applyConfig(SUBJECT, device, KEY, JsonNodeFactory.instance.arrayNode());
            LOG.info("Emptied the packet classifiers of {}, so that no packet can disconnect it", device);
        }
    }

    /** If there was no list, ONOS brings its own classifiers back when the switch next connects. */
    public static void restore(Onos onos, DeviceId device) throws IOException {
        String saved = onos.savedSettings().saved(SAVED + device);
        if (saved == null) {
            return;
        }
        if (isEmptyList(stored(onos.netcfg(), device))) {
            if (saved.equals(ABSENT)) {
                onos.netcfg().removeConfig(SUBJECT, device, KEY);
            } else {
                onos.netcfg().applyConfig(SUBJECT, device, KEY, new ObjectMapper().readTree(saved));
            }
        }
        onos.savedSettings().save(SAVED + device, null);
    }

    /** The switches whose lists the app has emptied, whether or not ONOS still has them. */
    public static List<DeviceId> changed(Onos onos) {
        return onos.savedSettings().savedNames().stream()
                .filter(name -> name.startsWith(SAVED))
                .map(name -> DeviceId.deviceId(name.substring(SAVED.length())))
                .collect(Collectors.toList());
    }

    /** The first release saved nothing. Each list that is empty is taken to be its work. */
    public static void adoptThoseOfFirstRelease(Onos onos) {
        for (DeviceId device : onos.netcfg().getSubjects(DeviceId.class)) {
            if (isEmptyList(stored(onos.netcfg(), device))) {
                onos.savedSettings().save(SAVED + device, ABSENT);
            }
        }
    }

    /** Does not block. */
    public static boolean undoneBy(NetworkConfigEvent event) {
        Config<?> config = event.config().orElse(event.prevConfig().orElse(null));
        boolean ours = config != null && event.subject() instanceof DeviceId && KEY.equals(config.key());
        return ours && !isEmptyList(event.config().orElse(null));
    }

    private static boolean isEmptyList(@Nullable Config<?> config) {
        return config != null && config.node().size() == 0;
    }

    @SuppressWarnings("unchecked") // The class belongs to ONOS's OpenFlow bundle, so it is known only by its key.
    private static @Nullable Config<DeviceId> stored(NetworkConfigService netcfg, DeviceId device) {
        Class<Config<DeviceId>> type = (Class<Config<DeviceId>>) netcfg.getConfigClass(SUBJECT, KEY);
        return type == null ? null : netcfg.getConfig(device, type);
    }
}
