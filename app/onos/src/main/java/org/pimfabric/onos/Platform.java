package org.pimfabric.onos;

import com.google.auto.value.AutoValue;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.osgi.service.cm.ConfigurationAdmin;
import org.pimfabric.onos.cluster.Store;
import org.pimfabric.southbound.Onos;

/** The services that the app runs on. */
@AutoValue
public abstract class Platform {
    public abstract Onos onos();

    abstract NetworkConfigRegistry configRegistry();

    public abstract ClusterService cluster();

    public abstract LeadershipService leadership();

    public abstract ClusterCommunicationService messaging();

    abstract Store store();

    public abstract ComponentConfigService componentConfig();

    public abstract ConfigurationAdmin configAdmin();

    static Platform of(
            Onos onos,
            NetworkConfigRegistry configRegistry,
            ClusterService cluster,
            LeadershipService leadership,
            ClusterCommunicationService messaging,
            Store store,
            ComponentConfigService componentConfig,
            ConfigurationAdmin configAdmin) {
        return new AutoValue_Platform(
                onos, configRegistry, cluster, leadership, messaging, store, componentConfig, configAdmin);
    }
}
