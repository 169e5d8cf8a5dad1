package org.pimfabric.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.packet.Address;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Station;

/** Starts a stream, sees it arrive, and leaves it to the test to break it. */
abstract class ExplainScenario extends OperatedScenario {
    /** What {@link #assertVerdict} asks, in the form of a URL's query. */
    String question = "";

    /** Stops the stream. */
    Runnable silence;

    final void flows(Station from, Address sender, Address to, Lan out) {
        silence = from.streams(sender, to);
        question = "source=" + sender + "&group=" + to + "&interface=" + out.name();
        clock.advance(11 * SECOND);
        assertThat(from.sendsData(sender, to)).contains(out);
        assertVerdict("arrives");
    }

    /** Long enough for counters to have shown that packets no longer come. */
    final void later() {
        clock.advance(25 * SECOND);
    }

    /** The words must stand in the summary or in the advice. */
    final JsonNode assertVerdict(String verdict, String... words) {
        JsonNode reply = read(Topic.EXPLAIN, question);
        boolean arrives = verdict.equals("arrives");
        assertThat(reply.path("verdict").asText()).as(reply.toPrettyString()).isEqualTo(verdict);
        assertThat(reply.path("arrives").asBoolean()).isEqualTo(arrives);
        assertThat(reply.path("advice").isNull()).isEqualTo(arrives);
        JsonNode steps = reply.path("steps");
        for (int i = 0; i < steps.size(); i++) {
            assertThat(steps.get(i).path("ok").asBoolean()).isEqualTo(arrives || i < steps.size() - 1);
            assertThat(steps.get(i).path("text").asText()).doesNotContain("null");
        }
        String said =
                reply.path("summary").asText() + " " + reply.path("advice").asText("");
        assertThat(said).doesNotContain("null");
        Arrays.stream(words).forEach(word -> assertThat(said).contains(inFamily(word)));
        return reply;
    }
}
