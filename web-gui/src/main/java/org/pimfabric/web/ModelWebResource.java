package org.pimfabric.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import javax.ws.rs.Consumes;
import javax.ws.rs.DELETE;
import javax.ws.rs.GET;
import javax.ws.rs.HeaderParam;
import javax.ws.rs.NotAllowedException;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.NotSupportedException;
import javax.ws.rs.POST;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.core.Context;
import javax.ws.rs.core.HttpHeaders;
import javax.ws.rs.core.MediaType;
import javax.ws.rs.core.Request;
import javax.ws.rs.core.Response;
import javax.ws.rs.core.Response.Status;
import javax.ws.rs.core.UriInfo;
import org.jspecify.annotations.Nullable;
import org.onlab.osgi.DefaultServiceDirectory;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.PimFabricService.Action;
import org.pimfabric.api.PimFabricService.Topic;

/**
 * The REST API that openapi.yaml describes.
 *
 * <p>A browser sends its stored password along with another site's request. Such a request can be neither a DELETE nor
 * of type JSON unless we allow it through CORS, which we never do; so every change is one of the two.
 */
@Path("v1")
public final class ModelWebResource {
    private static final Map<Topic, Action> DELETIONS = Map.of(
            Topic.JOINS, Action.REMOVE_JOIN,
            Topic.ROUTES, Action.CLEAR_ROUTES,
            Topic.GROUPS, Action.CLEAR_GROUPS,
            Topic.NEIGHBORS, Action.CLEAR_NEIGHBORS,
            Topic.RPS, Action.CLEAR_RPS,
            Topic.COUNTERS, Action.CLEAR_COUNTERS);

    private final UriInfo uri;

    public ModelWebResource(@Context UriInfo uri) {
        this.uri = uri;
    }

    @GET
    @Path("{topic}")
    public Response read(@PathParam("topic") String name) {
        return json(Status.OK, model().read(topic(name), query()));
    }

    @POST
    @Path("{topic}")
    @Consumes(MediaType.APPLICATION_JSON)
    public Response add(
            @PathParam("topic") String name,
            @HeaderParam(HttpHeaders.CONTENT_TYPE) @Nullable String type,
            InputStream body)
            throws IOException {
        Topic topic = topic(name);
        if (topic != Topic.JOINS) {
            throw notAllowed(topic);
        }
        // @Consumes lets a missing or wildcard type through.
        if (type == null || !type.toLowerCase(Locale.ROOT).startsWith(MediaType.APPLICATION_JSON)) {
            throw new NotSupportedException();
        }
        Parameters.requireNone(query(), "a join goes in the body, as JSON");
        ObjectNode outcome = model().perform(Action.ADD_JOIN, Parameters.ofBody(body));
        return json(outcome.path("changed").asBoolean() ? Status.CREATED : Status.OK, outcome);
    }

    @DELETE
    @Path("{topic}")
    public Response delete(@PathParam("topic") String name, InputStream body) throws IOException {
        Topic topic = topic(name);
        Action action = DELETIONS.get(topic);
        if (action == null) {
            throw notAllowed(topic);
        }
        // A filter in the body would be overlooked, and everything cleared.
        if (body.read() >= 0) {
            throw new BadParameterException("body", "DELETE takes its parameters in the query");
        }
        return json(Status.OK, model().perform(action, Parameters.requireValues(query())));
    }

    @GET
    @Path("metrics")
    public Response metrics() {
        Parameters.requireNone(query(), "metrics takes none");
        return Response.ok(Metrics.of(model()), Metrics.TYPE).build();
    }

    @GET
    @Path("openapi.json")
    public Response description(@Context Request request) {
        return PackedFile.named("openapi.json").replyTo(request);
    }

    private Map<String, String> query() {
        return Parameters.ofQuery(uri.getRequestUri().getRawQuery());
    }

    private static PimFabricService model() {
        return DefaultServiceDirectory.getService(PimFabricService.class);
    }

    private static Topic topic(String name) {
        return Arrays.stream(Topic.values())
                .filter(topic -> topic.name().toLowerCase(Locale.ROOT).equals(name))
                .findFirst()
                .orElseThrow(NotFoundException::new);
    }

    private static NotAllowedException notAllowed(Topic topic) {
        String allowed = DELETIONS.containsKey(topic) ? "GET, DELETE" : "GET";
        return new NotAllowedException(
                "This path takes only " + allowed + ".",
                Response.status(Status.METHOD_NOT_ALLOWED)
                        .header(HttpHeaders.ALLOW, allowed)
                        .build());
    }

    private static Response json(Status status, ObjectNode body) {
        return Response.status(status)
                .type(MediaType.APPLICATION_JSON)
                .entity(body.toString())
                .build();
    }
}
