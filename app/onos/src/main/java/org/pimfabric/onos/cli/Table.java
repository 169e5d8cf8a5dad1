package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pimfabric.config.Text;

/** Rows of JSON as aligned columns. */
final class Table {
    private static final String GAP = "  ";

    private final List<String> headings = new ArrayList<>();
    private final List<Function<JsonNode, String>> cells = new ArrayList<>();

    Table column(String heading, String field) {
        return column(heading, row -> Cells.text(row.path(field)));
    }

    Table column(String heading, Function<JsonNode, String> cell) {
        headings.add(heading);
        cells.add(cell);
        return this;
    }

    /** Adds the columns Uptime and Expires. */
    Table timers() {
        return column("Uptime", row -> Cells.duration(row.path("uptimeSeconds")))
                .column("Expires", row -> Cells.duration(row.path("expiresSeconds")));
    }

    List<String> lines(JsonNode rows, String ifEmpty) {
        if (rows.isEmpty()) {
            return List.of(ifEmpty);
        }
        List<List<String>> grid = new ArrayList<>(List.of(headings));
        for (JsonNode row : rows) {
            grid.add(cells.stream().map(cell -> Text.printable(cell.apply(row))).collect(Collectors.toList()));
        }
        int[] widths = new int[headings.size()];
        for (List<String> line : grid) {
            for (int i = 0; i < widths.length; i++) {
                widths[i] = Math.max(widths[i], line.get(i).length());
            }
        }
        return grid.stream().map(line -> aligned(line, widths)).collect(Collectors.toList());
    }

    private static String aligned(List<String> cells, int[] widths) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < widths.length; i++) {
            line.append(cells.get(i))
                    .append(" ".repeat(widths[i] - cells.get(i).length()))
                    .append(GAP);
        }
        return line.toString().stripTrailing();
    }
}
