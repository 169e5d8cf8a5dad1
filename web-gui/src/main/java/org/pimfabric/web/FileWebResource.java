package org.pimfabric.web;

import javax.ws.rs.GET;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.core.Context;
import javax.ws.rs.core.Request;
import javax.ws.rs.core.Response;

/** The page's files. */
@Path("")
public final class FileWebResource {
    @GET
    public Response page(@Context Request request) {
        return PackedFile.named("index.html").replyTo(request);
    }

    @GET
    @Path("{name}")
    public Response file(@PathParam("name") String name, @Context Request request) {
        return PackedFile.named(name).replyTo(request);
    }
}
