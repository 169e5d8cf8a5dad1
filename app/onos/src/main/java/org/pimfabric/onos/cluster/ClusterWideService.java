package org.pimfabric.onos.cluster;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.onosproject.cluster.NodeId;
import org.onosproject.store.cluster.messaging.MessageSubject;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.UnavailableException;
import org.pimfabric.onos.Platform;
import org.pimfabric.onos.engine.EventLoop;

/** Lets any node answer REST and the console: a standby passes each request to the leader. */
public final class ClusterWideService implements PimFabricService {
    private static final MessageSubject REQUEST = new MessageSubject("pimfabric-request");
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int THREADS = 4;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private final Platform platform;
    private final Election election;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS, EventLoop.named("pimfabric-request"));

    public ClusterWideService(Platform platform, Election election) {
        this.platform = platform;
        this.election = election;
    }

    public void start() {
        platform.messaging()
                .addSubscriber(REQUEST, ClusterWideService::parse, this::answer, ClusterWideService::bytes, threads);
    }

    public void stop() {
        platform.messaging().removeSubscriber(REQUEST);
        threads.shutdownNow();
    }

    @Override
    public ObjectNode read(Topic topic, Map<String, String> parameters) {
        LeaderPeriod period = election.period();
        ObjectNode reply =
                period != null ? period.service().read(topic, parameters) : ask("read", topic.name(), parameters);
        if (topic == Topic.STATUS) {
            NodeId leader = period != null ? election.self() : election.leader();
            ArrayNode nodes = reply.putObject("cluster")
                    .put("node", election.self().id())
                    .put("leader", leader == null ? null : leader.id())
                    .putArray("nodes");
            platform.cluster().getNodes().stream()
                    .map(node -> node.id().id())
                    .sorted()
                    .forEach(nodes::add);
        }
        return reply;
    }

    @Override
    public ObjectNode perform(Action action, Map<String, String> parameters) {
        LeaderPeriod period = election.period();
        return period != null
                ? period.service().perform(action, parameters)
                : ask("perform", action.name(), parameters);
    }

    private ObjectNode ask(String verb, String what, Map<String, String> parameters) {
        NodeId leader = election.leader();
        if (leader == null || leader.equals(election.self())) {
            throw notLeading();
        }
        ObjectNode request = MAPPER.createObjectNode().put(verb, what);
        parameters.forEach(request.putObject("parameters")::put);
        try {
            return unwrap(platform.messaging()
                    .sendAndReceive(
                            request, REQUEST, ClusterWideService::bytes, ClusterWideService::parse, leader, PATIENCE)
                    .get());
        } catch (ExecutionException e) {
            throw new UnavailableException("The leader, " + leader + ", does not answer.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("The request was interrupted.", e);
        }
    }

    private static UnavailableException notLeading() {
        return new UnavailableException(
                "The router is starting, or moving to another node.", new IllegalStateException("no node leads yet"));
    }

    private static ObjectNode unwrap(JsonNode answer) {
        String message = answer.path("message").asText();
        if (answer.has("parameter")) {
            String parameter = answer.path("parameter").asText();
            throw new BadParameterException(parameter, message.substring((parameter + ": ").length()));
        }
        if (answer.has("message")) {
            throw new UnavailableException(message, new IllegalStateException("said by the leader"));
        }
        return (ObjectNode) answer.path("reply");
    }

    /** Runs on the leader. */
    private JsonNode answer(JsonNode request) {
        Map<String, String> parameters = new LinkedHashMap<>();
        request.path("parameters")
                .fields()
                .forEachRemaining(
                        field -> parameters.put(field.getKey(), field.getValue().asText()));
        ObjectNode answer = MAPPER.createObjectNode();
        try {
            LeaderPeriod period = election.period();
            if (period == null) {
                throw notLeading();
            }
            answer.set(
                    "reply",
                    request.has("read")
                            ? period.service()
                                    .read(Topic.valueOf(request.path("read").asText()), parameters)
                            : period.service()
                                    .perform(
                                            Action.valueOf(
                                                    request.path("perform").asText()),
                                            parameters));
        } catch (BadParameterException e) {
            answer.put("parameter", e.parameter()).put("message", e.getMessage());
        } catch (UnavailableException e) {
            answer.put("message", e.getMessage());
        }
        return answer;
    }

    private static JsonNode parse(byte[] bytes) {
        try {
            return MAPPER.readTree(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static byte[] bytes(JsonNode json) {
        try {
            return MAPPER.writeValueAsBytes(json);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
