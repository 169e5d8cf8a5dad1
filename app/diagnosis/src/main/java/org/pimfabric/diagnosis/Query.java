package org.pimfabric.diagnosis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.config.Configuration;
import org.pimfabric.config.Text;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** The parameters of one request. Each accessor throws {@link BadParameterException} for a value it cannot use. */
final class Query {
    static final String SOURCE = "source";
    static final String GROUP = "group";
    static final String INTERFACE = "interface";
    static final String LIMIT = "limit";
    static final String AFTER = "after";

    private static final int DEFAULT_LIMIT = 1_000;
    private static final int LARGEST_LIMIT = 10_000;

    private final Map<String, String> values = new HashMap<>();
    private final Configuration configuration;

    Query(Map<String, String> parameters, Configuration configuration, String... allowed) {
        this.configuration = configuration;
        parameters.forEach((name, typed) -> {
            String value = Text.trim(typed);
            if (value.isEmpty()) {
                return;
            }
            if (!List.of(allowed).contains(name)) {
                String mend = allowed.length == 0 ? "There are none" : Text.suggestion(name, List.of(allowed));
                throw new BadParameterException(name, "is not a parameter here. " + mend + ".");
            }
            values.put(name, value);
        });
    }

    @Nullable
    String text(String name) {
        return values.get(name);
    }

    static <T> T required(String name, @Nullable T value) {
        if (value == null) {
            throw new BadParameterException(name, "is required.");
        }
        return value;
    }

    /** Whether the source is "*", which stands for (*,G). */
    boolean isAnySource() {
        return "*".equals(values.get(SOURCE));
    }

    @Nullable
    Prefix sourceRange() {
        Prefix range = isAnySource() ? null : parse(SOURCE, Query::prefixOrAddress);
        if (range != null && range.address().isMulticast()) {
            throw bad(SOURCE, "is multicast. Write the sender's address, such as 192.0.2.9");
        }
        return range;
    }

    @Nullable
    Prefix groupRange() {
        Prefix range = parse(GROUP, Query::prefixOrAddress);
        if (range != null && !range.family().allGroups().contains(range)) {
            throw bad(GROUP, "is not multicast. Write a group such as 232.1.1.1 or ff3e::8000:1");
        }
        return range;
    }

    /** The one source named, of the same family as the group. */
    @Nullable
    Address source() {
        Address source = single(SOURCE, sourceRange());
        Address group = group();
        if (source != null && !source.isUnicast()) {
            throw bad(SOURCE, "cannot be a sender. Write an address such as 192.0.2.9");
        }
        if (source != null && group != null && source.family() != group.family()) {
            throw bad(SOURCE, "is " + source.family() + ", but the group is " + group.family());
        }
        return source;
    }

    /** The one group named. */
    @Nullable
    Address group() {
        return single(GROUP, groupRange());
    }

    /** The router's interfaces that the name stands for; null if no name was given. */
    @Nullable
    List<String> interfaces() {
        String typed = values.get(INTERFACE);
        Map<String, List<String>> names = configuration.interfaceNames();
        if (typed != null && !names.containsKey(typed)) {
            throw bad(INTERFACE, "is not a PIM interface. " + Text.suggestion(typed, configuration.routerNames()));
        }
        return typed == null ? null : names.get(typed);
    }

    int limit() {
        String typed = values.getOrDefault(LIMIT, String.valueOf(DEFAULT_LIMIT));
        int limit = typed.matches("[0-9]{1,9}") ? Integer.parseInt(typed) : 0;
        if (limit < 1 || limit > LARGEST_LIMIT) {
            throw bad(LIMIT, "is not a number from 1 to " + LARGEST_LIMIT);
        }
        return limit;
    }

    /** Reads the cursor of a list, with a reader that throws IllegalArgumentException for a wrong one. */
    <T> @Nullable T after(Function<String, T> reader) {
        String typed = values.get(AFTER);
        try {
            return typed == null ? null : reader.apply(typed);
        } catch (IllegalArgumentException e) {
            throw bad(AFTER, "is not a place in this list. Pass the \"next\" of the previous page");
        }
    }

    /** Reads a cursor that is a count. */
    static long count(String text) {
        long count = Long.parseLong(text);
        if (count < 0) {
            throw new IllegalArgumentException("negative");
        }
        return count;
    }

    BadParameterException bad(String name, String problem) {
        return new BadParameterException(name, "'" + values.get(name) + "' " + problem + ".");
    }

    private @Nullable Address single(String name, @Nullable Prefix range) {
        if (range != null && range.length() < range.family().bits()) {
            throw bad(name, "is a range. Write one address");
        }
        return range == null ? null : range.address();
    }

    private <T> @Nullable T parse(String name, Function<String, T> parser) {
        String typed = values.get(name);
        try {
            return typed == null ? null : parser.apply(typed);
        } catch (IllegalArgumentException e) {
            throw new BadParameterException(name, e.getMessage() + ".");
        }
    }

    private static Prefix prefixOrAddress(String text) {
        return text.contains("/") ? Prefix.parse(text) : Prefix.host(Address.parse(text));
    }
}
