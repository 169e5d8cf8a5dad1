package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Locale;
import java.util.StringJoiner;

/** How single values are printed. */
final class Cells {
    private Cells() {}

    /** A value or a list of values; a dash for none. */
    static String text(JsonNode value) {
        if (!value.isArray()) {
            return value.asText("-");
        }
        StringJoiner items = new StringJoiner(",").setEmptyValue("-");
        value.forEach(item -> items.add(item.asText()));
        return items.toString();
    }

    /** As routers print it: 00:03:25, 3d04h, 2w1d. */
    static String duration(JsonNode seconds) {
        if (!seconds.isNumber()) {
            return "never";
        }
        Duration time = Duration.ofSeconds(seconds.asLong());
        long days = time.toDays();
        if (days >= 7) {
            return days / 7 + "w" + days % 7 + "d";
        }
        return days > 0
                ? String.format(Locale.ROOT, "%dd%02dh", days, time.toHoursPart())
                : String.format(
                        Locale.ROOT, "%02d:%02d:%02d", time.toHours(), time.toMinutesPart(), time.toSecondsPart());
    }

    static String port(JsonNode row) {
        return row.path("device").asText() + "/" + row.path("port").asText();
    }

    static String stream(JsonNode row) {
        return "(" + row.path("source").asText("*") + ", " + row.path("group").asText("*") + ")";
    }

    static String kilobits(JsonNode bitsPerSecond) {
        return bitsPerSecond.isNull() ? "unknown" : bitsPerSecond.asLong() / 1000 + " kbit/s";
    }

    static String rate(JsonNode row) {
        return row.path("packetsPerSecond").asLong() + " packets/s, " + kilobits(row.path("bitsPerSecond"));
    }
}
