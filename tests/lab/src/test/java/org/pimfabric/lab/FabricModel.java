package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.pimfabric.lab.os.Wait;

/** What the app says of its switches over REST. */
record FabricModel(Fabric fabric) {
    JsonNode get(String path) {
        return fabric.controller().get("/onos/pimfabric/v1/" + path);
    }

    JsonNode rowOf(String switchName) {
        return rows(get("topology").path("switches"))
                .filter(row ->
                        row.path("device").asText().equals(fabric.at(switchName).id()))
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    List<String> lacksOf(String switchName) {
        return rows(rowOf(switchName).path("lacks")).map(JsonNode::asText).toList();
    }

    /** The status's sentences. */
    List<String> problems() {
        return rows(get("status").path("problems"))
                .map(problem -> problem.path("message").asText())
                .toList();
    }

    boolean saysInstalled(DataStream stream) {
        return get("trees?group=" + stream.group()).at("/trees/0/installed").asBoolean();
    }

    /** Waits for a verdict whose summary has all the words. */
    void awaitVerdict(String group, String interfaceName, String verdict, String... words) {
        Wait.untilAsserted(() -> {
            JsonNode answer = get("explain?group=" + group + "&interface=" + interfaceName);
            assertThat(answer.path("verdict").asText()).as(answer.toString()).isEqualTo(verdict);
            List.of(words)
                    .forEach(word -> assertThat(answer.path("summary").asText()).contains(word));
        });
    }

    void awaitProblem(String... words) {
        Wait.untilAsserted(() ->
                assertThat(problems()).anyMatch(problem -> Stream.of(words).allMatch(problem::contains)));
    }

    static Stream<JsonNode> rows(JsonNode list) {
        return StreamSupport.stream(list.spliterator(), false);
    }
}
