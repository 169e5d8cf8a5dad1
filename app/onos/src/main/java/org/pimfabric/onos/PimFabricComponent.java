package org.pimfabric.onos;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import org.onosproject.app.ApplicationService;
import org.onosproject.cfg.ComponentConfigService;
import org.onosproject.cluster.ClusterService;
import org.onosproject.cluster.LeadershipService;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.CoreService;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.config.NetworkConfigRegistry;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.driver.DriverService;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flowobjective.FlowObjectiveService;
import org.onosproject.net.group.GroupService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.meter.MeterService;
import org.onosproject.net.packet.PacketService;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.onosproject.store.service.StorageService;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.PimFabricService.Action;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.onos.cluster.Store;
import org.pimfabric.southbound.Onos;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What ONOS starts when the app is activated. */
@Component(immediate = true, service = PimFabricService.class)
@SuppressWarnings("NullAway.Init") // The OSGi runtime fills the references in, and then calls activate().
public final class PimFabricComponent implements PimFabricService {
    private static final Logger LOG = LoggerFactory.getLogger(PimFabricComponent.class);
    private static final String APP_NAME = "org.pimfabric";

    @Reference
    CoreService core;

    @Reference
    ApplicationService applications;

    @Reference
    DeviceService devices;

    @Reference
    LinkService links;

    @Reference
    MastershipService mastership;

    @Reference
    PacketService packets;

    @Reference
    FlowRuleService flows;

    @Reference
    GroupService groups;

    @Reference
    MeterService meters;

    @Reference
    FlowObjectiveService objectives;

    @Reference
    DriverService drivers;

    @Reference
    NetworkConfigService configs;

    @Reference
    NetworkConfigRegistry registry;

    @Reference
    ClusterService cluster;

    @Reference
    LeadershipService leadership;

    @Reference
    ClusterCommunicationService messaging;

    @Reference
    StorageService storage;

    @Reference
    ComponentConfigService componentConfig;

    @Reference
    ConfigurationAdmin configAdmin;

    private Node node;

    @Activate
    void activate() {
        ApplicationId appId = core.registerApplication(APP_NAME);
        Store store = new Store(storage);
        Onos onos = Onos.builder()
                .appId(appId)
                .devices(devices)
                .links(links)
                .mastership(mastership)
                .packets(packets)
                .flows(flows)
                .groups(groups)
                .meters(meters)
                .objectives(objectives)
                .drivers(drivers)
                .netcfg(configs)
                .savedSettings(store)
                .build();
        node = new Node(
                Platform.of(onos, registry, cluster, leadership, messaging, store, componentConfig, configAdmin));
        // deactivate() also runs when this node merely shuts down. The hook runs, first, only when the app is to go.
        applications.registerDeactivateHook(appId, this::withdraw);
        node.start();
        LOG.info("Started");
    }

    private void withdraw() {
        try {
            node.deactivate();
        } catch (InterruptedException e) {
            LOG.warn("Interrupted while removing the rules from the switches");
            Thread.currentThread().interrupt();
        }
    }

    @Deactivate
    void deactivate() throws InterruptedException {
        node.stop();
        LOG.info("Stopped");
    }

    @Override
    public ObjectNode read(Topic topic, Map<String, String> parameters) {
        return node.service().read(topic, parameters);
    }

    @Override
    public ObjectNode perform(Action action, Map<String, String> parameters) {
        return node.service().perform(action, parameters);
    }
}
