package org.pimfabric.web;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import javax.ws.rs.ForbiddenException;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.NotSupportedException;
import javax.ws.rs.WebApplicationException;
import javax.ws.rs.core.HttpHeaders;
import javax.ws.rs.core.MediaType;
import javax.ws.rs.core.Response;
import javax.ws.rs.core.Response.Status;
import javax.ws.rs.ext.ExceptionMapper;
import org.jspecify.annotations.Nullable;
import org.onlab.osgi.ServiceNotFoundException;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.UnavailableException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns each failure into a reply of ONOS's shape, {@code {"code": 400, "message": "..."}}. */
public final class ErrorMapper implements ExceptionMapper<RuntimeException> {
    private static final Logger LOG = LoggerFactory.getLogger(ErrorMapper.class);
    private static final int RETRY_SECONDS = 2;

    @Override
    public Response toResponse(RuntimeException failure) {
        if (failure instanceof BadParameterException) {
            return reply(
                    Response.status(Status.BAD_REQUEST),
                    failure.getMessage(),
                    ((BadParameterException) failure).parameter());
        }
        if (failure instanceof UnavailableException) {
            return unavailable(failure.getMessage());
        }
        if (failure instanceof ServiceNotFoundException) {
            return unavailable("PIM Fabric is starting or stopping. If this lasts, ONOS's log says why.");
        }
        if (failure instanceof WebApplicationException) {
            return reply(
                    Response.fromResponse(((WebApplicationException) failure).getResponse()), reason(failure), null);
        }
        LOG.error("A request failed", failure);
        return reply(Response.serverError(), "PIM Fabric failed to answer. ONOS's log has the cause.", null);
    }

    private static @Nullable String reason(RuntimeException failure) {
        if (failure instanceof ForbiddenException) {
            return "Reading needs the role viewer, and a change needs the role admin as well.";
        }
        if (failure instanceof NotFoundException) {
            return "There is no such path. /onos/pimfabric/v1/openapi.json lists them all.";
        }
        if (failure instanceof NotSupportedException) {
            return "Send the body with Content-Type: application/json.";
        }
        return failure.getMessage();
    }

    private static Response unavailable(@Nullable String reason) {
        return reply(
                Response.status(Status.SERVICE_UNAVAILABLE).header(HttpHeaders.RETRY_AFTER, RETRY_SECONDS),
                reason,
                null);
    }

    private static Response reply(
            Response.ResponseBuilder start, @Nullable String message, @Nullable String parameter) {
        Response head = start.build();
        ObjectNode body = JsonNodeFactory.instance
                .objectNode()
                .put("code", head.getStatus())
                .put("message", message)
                .put("parameter", parameter);
        return Response.fromResponse(head)
                .type(MediaType.APPLICATION_JSON)
                .entity(body.toString())
                .build();
    }
}
