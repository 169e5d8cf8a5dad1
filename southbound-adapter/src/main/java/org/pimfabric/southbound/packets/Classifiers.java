package org.pimfabric.southbound.packets;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.NetworkConfigEvent;
import org.onosproject.net.config.NetworkConfigService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps ONOS from dropping a switch over a packet that it cannot parse, such as a Hello that ends in an empty option.
 * ONOS trips while it sorts packet-ins into queues, which it skips for a switch whose list of classifiers is empty.
 * These methods block.
 */
public final class Classifiers {
    private static final Logger LOG = LoggerFactory.getLogger(Classifiers.class);
    private static final String SUBJECT = "devices";
    private static final String KEY = "classifiers";

    private Classifiers() {}

    public static void clear(NetworkConfigService netcfg, DeviceId device) {
        if (!isEmptyList(stored(netcfg, device))) {
            netcfg.applyConfig(SUBJECT, device, KEY, JsonNodeFactory.instance.arrayNode());
            LOG.info("Emptied the packet classifiers of {}, so that no packet can disconnect it", device);
        }
    }

    /** ONOS brings its own classifiers back when the switch next connects. */
    public static void restore(NetworkConfigService netcfg, DeviceId device) {
        if (isEmptyList(stored(netcfg, device))) {
            netcfg.removeConfig(SUBJECT, device, KEY);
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
