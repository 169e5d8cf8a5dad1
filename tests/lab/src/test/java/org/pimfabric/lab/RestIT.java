package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.Controller.ADMIN;
import static org.pimfabric.lab.Controller.VIEWER;
import static org.pimfabric.lab.OpenApi.BASE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.lab.os.Wait;

/** Every reply that passes through {@link #send} is held to the OpenAPI description. Tests that clear state go last. */
@InLab
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RestIT {
    private static final String JSON = "application/json";
    private static final String JOIN = "{\"interface\": \"gallery\", \"group\": \"239.7.7.7\"}";

    private Studio studio;
    private Controller controller;
    private OpenApi description;

    @BeforeAll
    void streamsFlow(Lab lab) {
        studio = new Studio(lab);
        controller = studio.fabric.controller();
        description = new OpenApi(controller);
        studio.alice.joins("2001:db8:9::10", "ff3e::8000:1");
        studio.alice.joins(studio.camera, "232.1.1.1").awaits(studio.camera.streams("232.1.1.1"));
        studio.bob.joins(Studio.SHARED_GROUP).awaits(studio.camera.streams(Studio.SHARED_GROUP));
        assertThat(post(ADMIN, JSON, "{\"interface\": \"studio\", \"group\": \"239.6.6.6\"}"))
                .returns(201, HttpResponse::statusCode);
    }

    @Test
    void everyListHasRowsAsDescribed() {
        for (String path : description.paths("get")) {
            HttpResponse<String> reply = send(as(VIEWER, path + (path.equals("/explain") ? "?group=232.1.1.1" : "")));

            assertThat(reply.statusCode()).as(path).isEqualTo(200);
            if (reply.body().endsWith("}") && Json.answer(reply.body()).has("next")) {
                assertThat(Json.answer(reply.body()).path(path.substring(1)))
                        .as(path)
                        .isNotEmpty();
            }
        }
    }

    @Test
    void theDescriptionCatchesAWrongReply() {
        ObjectNode route = (ObjectNode) get("/routes").at("/routes/0");

        assertThat(description.fault("Route", route.toString())).isNull();
        assertThat(description.fault(
                        "Route", route.deepCopy().put("mode", "bidir").toString()))
                .isNotNull();
        assertThat(description.fault("Route", route.deepCopy().put("extra", 1).toString()))
                .isNotNull();
        assertThat(description.fault("Route", route.without("iif").toString())).isNotNull();
    }

    @Test
    void showsARouteWithItsTreeAndRate() {
        Wait.untilAsserted(() -> {
            JsonNode route = get("/routes?group=232.1.1.1").at("/routes/0");
            assertThat(route.path("iif").asText()).isEqualTo("core");
            assertThat(route.path("rpfNeighbor").asText()).isEqualTo(studio.router.address());
            assertThat(route.path("oifs").findValuesAsText("interface")).containsExactly("studio");
            assertThat(route.path("packetsPerSecond").asInt()).isPositive();

            JsonNode tree = get("/trees?group=232.1.1.1").at("/trees/0");
            assertThat(tree.path("switches")).hasSize(3);
            assertThat(tree.path("installed").asBoolean()).isTrue();
        });
    }

    @Test
    void filtersByPrefixSourceAndInterface() {
        assertThat(groupsOf("/routes?group=232.0.0.0/8")).containsExactly("232.1.1.1");
        assertThat(groupsOf("/routes?source=198.18.9.10&interface=gallery")).containsExactly(Studio.SHARED_GROUP);
        assertThat(groupsOf("/routes?group=FF3E:0::8000:1")).containsExactly("ff3e::8000:1");
    }

    @Test
    void pagesTogetherAreTheWholeList() {
        List<String> paged = new ArrayList<>();
        String after = "";
        do {
            JsonNode page = get("/routes?limit=1&after=" + URLEncoder.encode(after, StandardCharsets.UTF_8));
            paged.addAll(page.findValuesAsText("group"));
            after = page.path("next").asText("");
        } while (!after.isEmpty());

        assertThat(paged).hasSizeGreaterThan(3).isEqualTo(groupsOf("/routes"));
    }

    @Test
    void givesMetricsToPrometheus() {
        assertThat(send(as(VIEWER, "/metrics")).body().lines())
                .contains(
                        "pimfabric_switches 4",
                        "pimfabric_limit_used{family=\"ipv4\",kind=\"neighbors\"} 1",
                        "pimfabric_interface_neighbors{interface=\"core\",family=\"ipv4\"} 1",
                        "pimfabric_configuration_state{state=\"applied\"} 1")
                .anyMatch(line -> line.startsWith("pimfabric_received_total{interface=\"core\""))
                .allMatch(line -> line.matches("# (HELP|TYPE) \\w+ .+|\\w+(\\{.*})? \\d+"));
    }

    @Test
    void asksForAPassword() {
        for (String method : List.of("GET", "POST", "DELETE")) {
            for (String path : description.paths(method)) {
                HttpRequest.Builder request =
                        HttpRequest.newBuilder(controller.uri(BASE + path)).method(method, BodyPublishers.noBody());
                assertThat(send(request).statusCode()).as(method + path).isEqualTo(401);
            }
        }
        assertThat(controller.send(HttpRequest.newBuilder(controller.uri("/onos/pimfabric/"))))
                .returns(401, HttpResponse::statusCode);
    }

    @Test
    void aViewerChangesNothing() {
        assertThat(post(VIEWER, JSON, JOIN).statusCode()).isEqualTo(403);
        for (String path : description.paths("delete")) {
            assertThat(send(as(VIEWER, path).DELETE()).statusCode()).as(path).isEqualTo(403);
        }

        assertThat(groupsOf("/joins")).containsExactly("239.6.6.6");
        assertThat(get("/neighbors").path("neighbors")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"text/plain", "application/x-www-form-urlencoded", "multipart/form-data", "*/*", ""})
    void refusesWhatAnotherSitesFormCouldSend(String type) {
        assertThat(post(ADMIN, type, JOIN).statusCode()).isEqualTo(415);
        assertThat(groupsOf("/joins")).doesNotContain("239.7.7.7");
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /routes?group=banana, group",
        "GET, /routes?group=10.0.0.1, group",
        "GET, /routes?group=232.1.1.1&group=232.1.1.2, group",
        "GET, /trees?source=1.2.3.999, source",
        "GET, /groups?interface=attic, interface",
        "GET, /routes?limit=0, limit",
        "GET, /events?after=yesterday, after",
        "GET, /neighbors?intreface=core, intreface",
        "GET, /metrics?group=232.1.1.1, group",
        "GET, /explain, group",
        "DELETE, /routes?group=, group",
        "DELETE, /routes?gruop=232.1.1.1, gruop",
        "DELETE, /joins?group=239.6.6.6, interface"
    })
    void namesTheBadParameter(String method, String path, String parameter) {
        HttpResponse<String> reply = send(as(ADMIN, path).method(method, BodyPublishers.noBody()));

        assertThat(reply.statusCode()).isEqualTo(400);
        assertThat(Json.answer(reply.body()).path("parameter").asText()).isEqualTo(parameter);
        assertThat(Json.answer(reply.body()).path("message").asText()).startsWith(parameter + ": ");
    }

    @ParameterizedTest
    @CsvSource({"GET, /rooutes, 404", "GET, /routes/1, 404", "DELETE, /trees, 405", "PUT, /joins, 405"})
    void answersAnUnknownRequestInJson(String method, String path, int status) {
        HttpResponse<String> reply = controller.send(as(ADMIN, path).method(method, BodyPublishers.noBody()));

        assertThat(reply.statusCode()).isEqualTo(status);
        assertThat(description.fault("Error", reply.body())).isNull();
    }

    @Test
    void aStaticJoinBringsAStreamUntilItIsRemoved() {
        studio.camera.streams("239.7.7.7");

        assertThat(post(ADMIN, JSON, JOIN).statusCode()).isEqualTo(201);
        assertThat(post(ADMIN, JSON, JOIN).statusCode()).isEqualTo(200);
        Wait.until(
                "the stream leaves on gallery",
                () -> !groupsOf("/trees?group=239.7.7.7&interface=gallery").isEmpty());

        assertThat(delete("/joins?interface=gallery&group=239.7.7.7")).isTrue();
        assertThat(delete("/joins?interface=gallery&group=239.7.7.7")).isFalse();
        Wait.until(
                "the stream has stopped",
                () -> groupsOf("/trees?group=239.7.7.7&interface=gallery").isEmpty());
    }

    @Test
    @Order(Integer.MAX_VALUE - 1)
    void anAdminClearsState() {
        assertThat(delete("/routes?group=232.1.1.1")).isTrue();
        assertThat(delete("/groups?group=232.1.1.1")).isTrue();
        assertThat(delete("/counters")).isTrue();
        assertThat(delete("/neighbors?interface=core")).isTrue();

        assertThat(get("/neighbors").path("neighbors")).isEmpty();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void saysWhyItCannotAnswerWhileTheRouterIsStopped() {
        controller.console("bundle:stop org.pimfabric.onos");
        try {
            HttpResponse<String> reply = send(as(VIEWER, "/routes"));

            assertThat(reply.statusCode()).isEqualTo(503);
            assertThat(reply.body()).contains("starting or stopping");
        } finally {
            controller.console("bundle:start org.pimfabric.onos");
        }
        Wait.until("it answers again", () -> send(as(VIEWER, "/routes")).statusCode() == 200);
    }

    private HttpRequest.Builder as(String user, String path) {
        return controller.request(user, BASE + path);
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        HttpResponse<String> reply = controller.send(request);
        description.check(reply);
        return reply;
    }

    private HttpResponse<String> post(String user, String type, String body) {
        HttpRequest.Builder request = as(user, "/joins").POST(BodyPublishers.ofString(body));
        return send(type.isEmpty() ? request : request.header("Content-Type", type));
    }

    private JsonNode get(String path) {
        return succeed(as(VIEWER, path));
    }

    /** Returns whether anything changed. */
    private boolean delete(String path) {
        return succeed(as(ADMIN, path).DELETE()).path("changed").asBoolean();
    }

    private JsonNode succeed(HttpRequest.Builder request) {
        HttpResponse<String> reply = send(request);
        assertThat(reply.statusCode()).as(reply.body()).isEqualTo(200);
        return Json.answer(reply.body());
    }

    private List<String> groupsOf(String path) {
        return get(path).findValuesAsText("group");
    }
}
