package org.pimfabric.diagnosis;

import static org.pimfabric.diagnosis.Query.AFTER;
import static org.pimfabric.diagnosis.Query.GROUP;
import static org.pimfabric.diagnosis.Query.INTERFACE;
import static org.pimfabric.diagnosis.Query.LIMIT;
import static org.pimfabric.diagnosis.Query.SOURCE;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.PimFabricService.Action;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.config.LiveConfiguration;
import org.pimfabric.config.Problem;
import org.pimfabric.diagnosis.explain.Explainer;
import org.pimfabric.diagnosis.explain.Explanation;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.RouterConfig;

/** Answers REST and the console. */
public final class Diagnosis implements PimFabricService {
    private final Loop loop;
    private final LiveConfiguration live;
    private final StaticJoins joins;

    public Diagnosis(Backend backend, LiveConfiguration live) {
        this.loop = new Loop(backend);
        this.live = live;
        this.joins = new StaticJoins(backend, live);
    }

    @Override
    public ObjectNode read(Topic topic, Map<String, String> parameters) {
        switch (topic) {
            case STATUS:
                query(parameters);
                return status();
            case TOPOLOGY:
                query(parameters);
                return loop.ask(FabricRows::topology);
            case EXPLAIN:
                return explain(query(parameters, SOURCE, GROUP, INTERFACE));
            default:
                return list(topic, query(parameters, SOURCE, GROUP, INTERFACE, LIMIT, AFTER));
        }
    }

    private ObjectNode list(Topic topic, Query query) {
        switch (topic) {
            case GROUPS:
                return new LongLists(loop, query).groups();
            case ROUTES:
                return new LongLists(loop, query).routes();
            case TREES:
                return new LongLists(loop, query).trees();
            case INTERFACES:
                return new ShortLists(loop, query).interfaces();
            case NEIGHBORS:
                return new ShortLists(loop, query).neighbors();
            case RPS:
                return new ShortLists(loop, query).rps();
            case BSRS:
                return new ShortLists(loop, query).bsrs();
            case EVENTS:
                return new ShortLists(loop, query).events();
            case COUNTERS:
                return new ShortLists(loop, query).counters();
            case LIMITS:
                return new ShortLists(loop, query).limits();
            case JOINS:
                return new ShortLists(loop, query).joins(joins);
            default:
                throw new AssertionError(topic + " is not a list");
        }
    }

    @Override
    public ObjectNode perform(Action action, Map<String, String> parameters) {
        switch (action) {
            case ADD_JOIN:
                return joins.add(query(parameters, SOURCE, GROUP, INTERFACE));
            case REMOVE_JOIN:
                return joins.remove(query(parameters, SOURCE, GROUP, INTERFACE));
            case CLEAR_ROUTES:
                Address routed = query(parameters, GROUP).group();
                loop.change((router, fabric) -> router.clearRoutes(routed));
                return Json.outcome(true, "Cleared the routes of " + (routed == null ? "every group" : routed) + ".");
            case CLEAR_GROUPS:
                Address joined = query(parameters, GROUP).group();
                loop.change((router, fabric) -> router.clearMemberships(joined));
                return Json.outcome(true, "Cleared the members of " + (joined == null ? "every group" : joined) + ".");
            case CLEAR_NEIGHBORS:
                return clearNeighbors(query(parameters, INTERFACE));
            case CLEAR_RPS:
                query(parameters);
                loop.change((router, fabric) -> router.clearRps());
                return Json.outcome(true, "Cleared the learned RPs and BSRs.");
            case CLEAR_COUNTERS:
                query(parameters);
                loop.change((router, fabric) -> {
                    router.clearCounters();
                    fabric.clearCounters();
                });
                return Json.outcome(true, "Cleared the counters.");
        }
        throw new AssertionError(action);
    }

    private ObjectNode clearNeighbors(Query query) {
        List<String> names = query.interfaces();
        if (names == null) {
            loop.change((router, fabric) -> router.clearNeighbors(null));
            return Json.outcome(true, "Cleared the neighbors on every interface.");
        }
        loop.change((router, fabric) -> names.forEach(router::clearNeighbors));
        return Json.outcome(true, "Cleared the neighbors on " + query.text(INTERFACE) + ".");
    }

    private Query query(Map<String, String> parameters, String... allowed) {
        return new Query(parameters, live.state().configured(), allowed);
    }

    private ObjectNode status() {
        LiveConfiguration.State state = live.state();
        String applied = state.appliedAt() == null ? "none" : "applied";
        ObjectNode configuration = Json.object()
                .put("state", state.errors().isEmpty() ? applied : "refused")
                .put("appliedAt", Json.time(state.appliedAt()))
                .put("refusedAt", Json.time(state.refusedAt()));
        configuration.set("errors", Json.array(state.errors(), Diagnosis::problem));
        configuration.set("warnings", Json.array(state.configured().warnings(), Diagnosis::problem));
        ObjectNode status = loop.ask((router, fabric) -> Json.object()
                .put("interfaces", fabric.edges().size())
                .put("neighbors", router.neighbors().size())
                .put("routes", router.routeCount())
                .put("switches", fabric.topology().switches().size())
                .put("links", fabric.topology().links().size())
                .put("streamFlows", fabric.room().flows())
                .put("maxStreamFlows", fabric.room().maxFlows())
                .<ObjectNode>set("problems", SwitchProblems.of(fabric)));
        status.set("configuration", configuration);
        return status;
    }

    private static ObjectNode problem(Problem problem) {
        return Json.object()
                .put("path", problem.path())
                .put("value", problem.value())
                .put("message", problem.message())
                .put("mend", problem.mend());
    }

    private ObjectNode explain(Query query) {
        Address group = Query.required(GROUP, query.group());
        Address source = query.source();
        List<String> interfaces = query.interfaces();
        RouterConfig config = live.state().configured().router();
        Explanation answer =
                loop.ask((router, fabric) -> new Explainer(router, fabric, config, group).explain(source, interfaces));
        ObjectNode reply = Json.object()
                .put("source", Json.text(answer.source()))
                .put("group", group.toString())
                .put("interface", answer.interfaceName())
                .put("arrives", answer.arrives())
                .put("verdict", Json.word(answer.verdict()))
                .put("summary", answer.summary())
                .put("advice", answer.advice());
        reply.set(
                "steps",
                Json.array(
                        answer.steps(),
                        step -> Json.object()
                                .put("check", Json.word(step.check()))
                                .put("ok", step.ok())
                                .put("text", step.text())));
        return reply;
    }
}
