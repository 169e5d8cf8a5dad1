package org.pimfabric.diagnosis;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How values are spelled in every reply. */
final class Json {
    private Json() {}

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    static <T> ArrayNode array(Collection<T> items, Function<T, ObjectNode> row) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        items.forEach(item -> array.add(row.apply(item)));
        return array;
    }

    static ArrayNode texts(Collection<?> items) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        items.forEach(item -> array.add(item.toString()));
        return array;
    }

    static @Nullable String text(@Nullable Object value) {
        return value == null ? null : value.toString();
    }

    /** NOT_JOINED becomes "not-joined". */
    static @Nullable String word(@Nullable Enum<?> value) {
        return value == null ? null : value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static @Nullable Long seconds(@Nullable Long millis) {
        return millis == null ? null : Math.max(0, millis) / 1000;
    }

    static @Nullable String time(@Nullable Instant time) {
        return time == null ? null : time.truncatedTo(ChronoUnit.MILLIS).toString();
    }

    /** One page of a list. */
    static ObjectNode page(String name, ArrayNode rows, @Nullable String next) {
        ObjectNode page = object();
        page.set(name, rows);
        return page.put("next", next);
    }

    /** The reply to an action. */
    static ObjectNode outcome(boolean changed, String message) {
        return object().put("changed", changed).put("message", message);
    }
}
