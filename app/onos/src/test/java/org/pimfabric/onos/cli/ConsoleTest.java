package org.pimfabric.onos.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.PimFabricService;

/** The layout of replies. The lab runs the commands in the real console. */
class ConsoleTest {
    private final Deque<String> replies = new ArrayDeque<>();
    private final PimFabricService service = new PimFabricService() {
        @Override
        public ObjectNode read(Topic topic, Map<String, String> parameters) {
            try {
                return (ObjectNode) new ObjectMapper().readTree(replies.remove().replace('\'', '"'));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public ObjectNode perform(Action action, Map<String, String> parameters) {
            throw new BadParameterException("interface", "'" + parameters.get("interface") + "' is unknown.");
        }
    };

    @Test
    void routesLookAsInShowIpMroute() throws Exception {
        replies.add("""
                {'next': 'more', 'routes': [{'source': null, 'group': '224.1.1.1', 'mode': 'sparse', 'rp': '10.1.5.1',
                  'flags': 'SJC', 'uptimeSeconds': 1300000, 'expiresSeconds': null, 'iif': 'core',
                  'rpfNeighbor': '10.1.2.1', 'tree': null, 'oifs': [
                    {'interface': 'a', 'state': 'forwarding', 'forwarding': true, 'uptimeSeconds': 100000, 'expiresSeconds': 100},
                    {'interface': 'b', 'state': 'not-dr', 'forwarding': false, 'uptimeSeconds': 292, 'expiresSeconds': 128}]}]}""");
        replies.add("""
                {'next': null, 'routes': [{'source': '2001:db8::9', 'group': 'ff0e::1', 'mode': 'sparse', 'flags': 'FPT',
                  'uptimeSeconds': 3, 'expiresSeconds': 176, 'iif': 'a', 'rpfNeighbor': null, 'register': 'join',
                  'oifs': [{'interface': 'a', 'state': 'incoming'}]}]}""");

        assertThat(String.join("\n", new MrouteCommand().run(service, false)))
                .startsWith("Flags: D - Dense, S - Sparse")
                .endsWith("""
                        (*, 224.1.1.1), 2w1d/00:00:00, RP 10.1.5.1, flags: SJC
                          Incoming interface: core, RPF nbr 10.1.2.1
                          Outgoing interface list:
                            a, Forward/Sparse, 1d03h/00:01:40
                            b, Prune/Sparse, 00:04:52/00:02:08 (not-dr)

                        (2001:db8::9, ff0e::1), 00:00:03/00:02:56, flags: FPT
                          Incoming interface: a, RPF nbr ::, Registering
                          Outgoing interface list: Null""");
    }

    @Test
    void controlCharactersNeverReachTheTerminal() throws Exception {
        String reply = "{'neighbors': [{'address': '10.0.0.2', 'interface': 'a\\u001b[2J\\u009b\\n\\u202e%s'}]}";
        replies.addAll(List.of(reply, reply));
        ClearCommand clear = new ClearCommand();
        clear.what = "neighbors";
        clear.only = "\u001b[2J";

        assertThat(new NeighborsCommand().run(service, false).get(1)).contains("a\\u001b[2J\\u009b\\u000a\\u202e%s");
        String json = new NeighborsCommand().run(service, true).get(0);
        assertThat(json).matches("\\p{Print}*");
        assertThat(new ObjectMapper()
                        .readTree(json)
                        .at("/neighbors/0/interface")
                        .asText())
                .isEqualTo("a\u001b[2J\u009b\n\u202e%s");
        assertThatThrownBy(() -> clear.run(service, false)).hasMessage("interface: '\\u001b[2J' is unknown.");
    }

    @Test
    void sourceGroupAndInterfaceComeInAnyOrder() {
        assertThat(Model.parameters(List.of("studio@2/1.20", "232.1.1.1", "2.3.4.5"), null))
                .isEqualTo(Map.of("interface", "studio@2/1.20", "group", "232.1.1.1", "source", "2.3.4.5"));
        assertThat(Model.parameters(List.of("2001:DB8::1", "FF3E::/32"), "10.0"))
                .isEqualTo(Map.of("interface", "10.0", "group", "FF3E::/32", "source", "2001:DB8::1"));
        assertThatThrownBy(() -> Model.parameters(List.of("232.1.1.1", "239.1.1.1"), null))
                .hasMessageStartingWith("group: is given twice");
    }

    @Test
    void completionOffersWhatTheRouterKnows() {
        String routes =
                "{'routes': [{'source': null, 'group': '239.1.1.1'}, {'source': '10.0.0.9', 'group': '239.1.1.1'}]}";
        replies.addAll(List.of("{'interfaces': [{'name': 'core'}]}", "{'groups': []}", routes, routes));

        assertThat(FilterCompleter.choicesOf(new Model(service))).containsExactly("core", "239.1.1.1", "10.0.0.9");
    }
}
