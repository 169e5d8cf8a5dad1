package org.pimfabric.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.PimFabricService.Action;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.config.LiveConfiguration;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.router.Router;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Scenario;

/**
 * The router's test network, configured by netcfg, on the planner and four switches. Text in a test is written with
 * IPv4 addresses and single quotes; {@link #inFamily} makes it IPv6.
 *
 * <pre>
 * sourceSide - s1 - s2 - s3 - hosts, downlink
 *     rpSide - s4 -/
 * </pre>
 */
abstract class OperatedScenario extends Scenario {
    private static final Pattern IPV4 = Pattern.compile("\\d+(\\.\\d+){3}(/\\d+)?");

    final LiveConfiguration live = new LiveConfiguration();
    final ObjectNode netcfg = Json.object();
    final List<Runnable> betweenTurns = new ArrayList<>();
    PlannedFabric fabric;
    PimFabricService service;

    private Router router;

    @BeforeEach
    final void startService() {
        rig.act(running -> router = running);
        fabric = new PlannedFabric(rig);
        service = new Diagnosis(new TestBackend(), live);
        port(sourceSide, 1, 1);
        port(rpSide, 4, 1);
        port(downlink, 3, 1);
        port(hosts, 3, 2);
        configure("""
                'interfaces': [{'name': 'sourceSide'}, {'name': 'rpSide'}, {'name': 'downlink'}, {'name': 'hosts'}],
                'routes': [{'prefix': '10.8.0.0/16', 'nextHop': '10.0.1.2', 'preference': 110, 'metric': 20},
                           {'prefix': '10.9.0.0/16', 'nextHop': '10.0.2.2', 'preference': 110, 'metric': 20}],
                'rps': [{'address': '10.9.0.1', 'groups': ['239.0.0.0/8']}],
                'denseGroups': ['238.0.0.0/8']""");
        clock.every(5 * SECOND, rig::reportCounters);
    }

    private void port(Lan lan, int device, int number) {
        ObjectNode entry = netcfg.with("ports")
                .with(PlannedFabric.device(device) + "/" + number)
                .withArray("interfaces")
                .addObject()
                .put("name", lan.name())
                .put("mac", lan.mac().toString());
        rig.config().interfaces().stream()
                .filter(each -> each.name().equals(lan.name()))
                .forEach(each -> entry.set("ips", Json.texts(each.addresses())));
    }

    /** Sets keys of the "pim" object. */
    final void configure(String fields) {
        pim().setAll(object(fields));
        assertThat(offer()).isEmpty();
    }

    /** Sets keys of an interface. */
    final void configure(Lan lan, String fields) {
        for (JsonNode entry : pim().path("interfaces")) {
            if (entry.path("name").asText().equals(lan.name())) {
                ((ObjectNode) entry).setAll(object(fields));
            }
        }
        assertThat(offer()).isEmpty();
    }

    final ObjectNode pim() {
        return netcfg.with("apps").with("org.pimfabric").with("pim");
    }

    final List<?> offer() {
        List<?> errors = live.offer(netcfg);
        fabric.configure(live.current());
        rig.configure(unused -> live.current().router().toBuilder());
        return errors;
    }

    /** The query is written as in a URL. */
    final JsonNode read(Topic topic, String query) {
        return service.read(topic, parameters(query));
    }

    final JsonNode perform(Action action, String query) {
        return service.perform(action, parameters(query));
    }

    final Map<String, String> parameters(String query) {
        Map<String, String> parameters = new HashMap<>();
        for (String pair : inFamily(query).split("&")) {
            if (!pair.isEmpty()) {
                parameters.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
            }
        }
        return parameters;
    }

    final String inFamily(String text) {
        return IPV4.matcher(text)
                .replaceAll(found -> found.group().contains("/")
                        ? rig.addresses.prefix(found.group()).toString()
                        : address(found.group()).toString());
    }

    final ObjectNode object(String fields) {
        try {
            return (ObjectNode)
                    new ObjectMapper().readTree(inFamily("{" + fields + "}").replace('\'', '"'));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private final class TestBackend implements Backend {
        @Override
        public <T> CompletableFuture<T> onLoop(Supplier<T> turn) {
            betweenTurns.forEach(Runnable::run);
            T answer = turn.get();
            rig.act(Router::flush);
            return CompletableFuture.completedFuture(answer);
        }

        @Override
        public Router router() {
            return router;
        }

        @Override
        public long now() {
            return clock.now();
        }

        @Override
        public FabricView fabric() {
            return fabric;
        }

        @Override
        public void storeJoins(JsonNode joins) {
            netcfg.with("apps").with("org.pimfabric").set("joins", joins);
            offer();
        }
    }
}
