package org.pimfabric.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.core.EntityTag;
import javax.ws.rs.core.Request;
import javax.ws.rs.core.Response;

/** A file that page/build has put into this bundle. */
final class PackedFile {
    private static final Map<String, String> TYPES = Map.of(
            "index.html", "text/html; charset=utf-8",
            "page.js", "text/javascript; charset=utf-8",
            "page.css", "text/css; charset=utf-8",
            "icon.svg", "image/svg+xml",
            "licenses.txt", "text/plain; charset=utf-8",
            "openapi.json", "application/json");
    private static final Map<String, PackedFile> LOADED = new ConcurrentHashMap<>();

    private final String type;
    private final byte[] content;
    private final EntityTag version;

    private PackedFile(String name, String type) {
        this.type = type;
        try (InputStream in = PackedFile.class.getResourceAsStream("files/" + name)) {
            content = Objects.requireNonNull(in, name).readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        version = new EntityTag(UUID.nameUUIDFromBytes(content).toString());
    }

    static PackedFile named(String name) {
        String type = TYPES.get(name);
        if (type == null) {
            throw new NotFoundException();
        }
        return LOADED.computeIfAbsent(name, key -> new PackedFile(key, type));
    }

    Response replyTo(Request request) {
        Response.ResponseBuilder unchanged = request.evaluatePreconditions(version);
        return (unchanged != null ? unchanged : Response.ok(content, type))
                .tag(version)
                .build();
    }
}
