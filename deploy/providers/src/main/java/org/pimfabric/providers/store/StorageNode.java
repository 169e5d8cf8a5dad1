package org.pimfabric.providers.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Streams;
import io.atomix.cluster.Node;
import io.atomix.cluster.discovery.BootstrapDiscoveryProvider;
import io.atomix.core.Atomix;
import io.atomix.primitive.partition.ManagedPartitionGroup;
import io.atomix.protocols.raft.partition.RaftPartitionGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A clustered ONOS keeps its stores in separate Atomix nodes. Each embedded node runs one of them in its own JVM, so any
 * majority of the nodes is a working cluster.
 */
@Component(
        immediate = true,
        service = {})
public final class StorageNode {
    private static final Logger LOG = LoggerFactory.getLogger(StorageNode.class);
    /** Written by deploy/lib/cluster.sh, and read by ONOS too. A single node has none. */
    private static final Path CLUSTER = Path.of("../config/cluster.json");

    @Activate
    public StorageNode(BundleContext context) throws IOException {
        if (Files.exists(CLUSTER)) {
            JsonNode cluster = new ObjectMapper().readTree(CLUSTER.toFile());
            // The start returns only once a majority of the nodes is up.
            new Thread(() -> start(cluster, context), "storage-node").start();
        }
    }

    private static void start(JsonNode cluster, BundleContext context) {
        List<Node> nodes = Streams.stream(cluster.path("storage"))
                .map(node -> Node.builder()
                        .withId(node.path("id").asText())
                        .withHost(node.path("ip").asText())
                        .withPort(node.path("port").asInt())
                        .build())
                .toList();
        Node self = nodes.stream()
                .filter(node ->
                        node.address().host().equals(cluster.at("/node/ip").asText()))
                .findFirst()
                .orElseThrow();
        Atomix.builder(primitivesLoader(context))
                .withClusterId(cluster.path("name").asText())
                .withMemberId(self.id().id())
                .withHost(self.address().host())
                .withPort(self.address().port())
                .withMembershipProvider(
                        BootstrapDiscoveryProvider.builder().withNodes(nodes).build())
                .withManagementGroup(partition("system", nodes))
                .addPartitionGroup(partition("raft", nodes))
                .build()
                .start()
                .join();
        LOG.info("Storage node {} has joined its cluster", self.id());
    }

    private static ManagedPartitionGroup partition(String name, List<Node> nodes) {
        return RaftPartitionGroup.builder(name)
                .withNumPartitions(1)
                .withPartitionSize(nodes.size())
                .withMembers(nodes.stream().map(node -> node.id().id()).toList())
                .withDataDirectory(Path.of("data/db/cluster", name).toFile())
                .build();
    }

    /** Atomix finds its primitives by scanning a class loader, and only this bundle's imports them all. */
    private static ClassLoader primitivesLoader(BundleContext context) {
        Bundle primitives = Arrays.stream(context.getBundles())
                .filter(bundle -> "org.onosproject.onos-core-primitives".equals(bundle.getSymbolicName()))
                .findFirst()
                .orElseThrow();
        try {
            return primitives
                    .loadClass("org.onosproject.store.atomix.ClusterActivator")
                    .getClassLoader();
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
