package org.pimfabric.config;

import com.google.auto.value.AutoValue;

/** How the app uses ONOS's route service and multicast route service, where they are active. */
@AutoValue
public abstract class OnosServiceSettings {
    /** Above that of a configured route, which so wins for the same prefix. */
    private static final long DEFAULT_PREFERENCE = 200;

    OnosServiceSettings() {}

    /** Whether RPF follows the route service. */
    public abstract boolean unicastRoutes();

    public abstract long routePreference();

    public abstract long routeMetric();

    /** Whether our streams show in the multicast route service. */
    public abstract boolean publishStreams();

    /** Whether sinks that other apps add there act as static joins. */
    public abstract boolean serveSinks();

    static OnosServiceSettings read(Node node) {
        return new AutoValue_OnosServiceSettings(
                node.get("unicastRoutes").json().asBoolean(true),
                node.get("routePreference").number(DEFAULT_PREFERENCE),
                node.get("routeMetric").number(0),
                node.get("publishStreams").json().asBoolean(true),
                node.get("serveSinks").json().asBoolean(true));
    }
}
