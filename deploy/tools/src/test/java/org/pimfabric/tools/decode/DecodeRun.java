package org.pimfabric.tools.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.pimfabric.tools.Main;

/** What one run of the command printed and returned. */
record DecodeRun(int status, String out, String err) {
    static DecodeRun of(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(
                        Stream.concat(Stream.of("decode"), Stream.of(arguments)).toArray(String[]::new));
        return new DecodeRun(status, out.toString(), err.toString());
    }

    static DecodeRun json(Path capture) {
        return of("--json", capture.toString());
    }

    List<JsonNode> messages() throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        List<JsonNode> messages = new ArrayList<>();
        for (String line : out.lines().toList()) {
            messages.add(mapper.readTree(line));
        }
        return messages;
    }

    /** One field of each message; empty where it is absent. */
    List<String> column(String field) throws IOException {
        return messages().stream().map(message -> message.path(field).asText()).toList();
    }
}
