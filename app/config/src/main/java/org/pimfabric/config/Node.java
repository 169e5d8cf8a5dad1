package org.pimfabric.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;

/** A place in a configuration: the value there, if any, and the way to report a problem with it. */
final class Node {
    private static final int LONGEST_VALUE_SHOWN = 60;

    /** Where any value may be a secret. */
    private static final Pattern AMONG_KEYS = Pattern.compile("(?s).*/keys?(?!.*/(spi|algorithm)$)\\b.*");

    private final JsonNode json;
    private final String path;
    private final Set<Problem> errors;
    private final Set<Problem> warnings;

    private Node(JsonNode json, String path, Set<Problem> errors, Set<Problem> warnings) {
        this.json = json;
        this.path = path;
        this.errors = errors;
        this.warnings = warnings;
    }

    static Node root(JsonNode json) {
        return new Node(json, "", new LinkedHashSet<>(), new LinkedHashSet<>());
    }

    /** The same place and problems, with another value. */
    Node withValue(JsonNode value) {
        return new Node(value, path, errors, warnings);
    }

    JsonNode json() {
        return json;
    }

    String path() {
        return path.isEmpty() ? "(top level)" : path;
    }

    boolean exists() {
        return !json.isMissingNode();
    }

    Node get(String key) {
        return new Node(json.path(key), path.isEmpty() ? key : path + "/" + key, errors, warnings);
    }

    Map<String, Node> fields() {
        Map<String, Node> fields = new LinkedHashMap<>();
        json.fieldNames().forEachRemaining(key -> fields.put(key, get(key)));
        return fields;
    }

    List<Node> items() {
        List<Node> items = new ArrayList<>();
        for (int i = 0; i < json.size(); i++) {
            items.add(new Node(json.path(i), path + "[" + i + "]", errors, warnings));
        }
        return items;
    }

    <T> List<T> list(Function<Node, T> read) {
        return items().stream().map(read).collect(Collectors.toUnmodifiableList());
    }

    String text() {
        return json.asText();
    }

    Address address() {
        return Address.parse(text());
    }

    Prefix prefix() {
        return Prefix.parse(text());
    }

    long number(long otherwise) {
        return json.asLong(otherwise);
    }

    void ifInt(IntConsumer use) {
        ifLong(value -> use.accept(Math.toIntExact(value)));
    }

    void ifLong(LongConsumer use) {
        if (exists()) {
            use.accept(json.asLong());
        }
    }

    /** Hands over a number of seconds as milliseconds. */
    void ifSeconds(LongConsumer use) {
        ifLong(seconds -> use.accept(seconds * 1000));
    }

    void ifBoolean(Consumer<Boolean> use) {
        if (exists()) {
            use.accept(json.asBoolean());
        }
    }

    /** Reports an address or a prefix that is not of the same family as {@code other}. */
    void requireFamily(Family family, String other) {
        Family own = text().contains(":") ? Family.IPV6 : Family.IPV4;
        if (own != family) {
            error("is " + own + ", but " + other + " is " + family, "Keep each entry to one family");
        }
    }

    void error(String message, String mend) {
        report(errors, shown(), message, mend);
    }

    /** Reports that the key is wrong, whatever its value. */
    void keyError(String message, String mend) {
        report(errors, null, message, mend);
    }

    void warning(String message, String mend) {
        report(warnings, shown(), message, mend);
    }

    /** Warns of a key without showing its value, which may be long. */
    void keyWarning(String message, String mend) {
        report(warnings, null, message, mend);
    }

    private @Nullable String shown() {
        if (!exists() || AMONG_KEYS.matcher(path).matches()) {
            return null;
        }
        String value = json.isNumber() ? json.toString() : Text.withoutSecrets(json.toString());
        return value.length() > LONGEST_VALUE_SHOWN ? value.substring(0, LONGEST_VALUE_SHOWN) + "..." : value;
    }

    /** An entry that covers several ports is read once for each; the set keeps its problem once. */
    private void report(Set<Problem> problems, @Nullable String value, String message, String mend) {
        problems.add(Problem.of(path(), value, message, mend));
    }

    /** The warnings so far, of the whole document. */
    List<Problem> warnings() {
        return List.copyOf(warnings);
    }

    /** Stops if an error has been reported anywhere in the document. */
    void requireNoErrors() throws InvalidConfigurationException {
        if (!errors.isEmpty()) {
            throw new InvalidConfigurationException(List.copyOf(errors));
        }
    }
}
