package org.pimfabric.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinAll;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.router.rig.Entry;

class ListsTest extends OperatedScenario {
    @Test
    void aRouteTellsWhereTheStreamComesFromAndWhyItGoesOut() {
        receiver.joins(source, ssmGroup);
        downstream.sends(join(source, ssmGroup));
        upstream.streams(source, ssmGroup);
        clock.advance(20 * SECOND);

        JsonNode route = rows(Topic.ROUTES, "").get(0);

        assertHolds(route, """
                'source': '10.8.0.1', 'group': '232.1.1.1', 'mode': 'ssm', 'flags': 'sTI', 'iif': 'sourceSide',
                'upstream': 'joined', 'tree': 'source', 'packetsPerSecond': 1, 'uptimeSeconds': 20""");
        assertHolds(route.at("/oifs/0"), "'interface': 'downlink', 'reason': 'join', 'expiresSeconds': 190");
        assertHolds(route.at("/oifs/1"), "'interface': 'hosts', 'reason': 'member', 'forwarding': true");
    }

    @Test
    void aTreeTellsItsSwitchesAndWhichRuleIsMissing() {
        receiver.joins(source, ssmGroup);
        rpNeighbor.sends(join(source, ssmGroup));
        fabric.cut(2, 4);
        fabric.answers(2, FlowStatus.FAILED);

        JsonNode tree = rows(Topic.TREES, "").get(0);

        assertHolds(tree, "'kind': 'source', 'installed': false");
        assertHolds(tree.path("ingress"), "'interface': 'sourceSide', 'port': 1");
        assertHolds(tree.at("/switches/1"), "'inPort': 11, 'outPorts': [13], 'installed': false");
        assertHolds(tree.at("/switches/2"), "'inPort': 12, 'outPorts': [2], 'installed': true, 'problem': null");
        assertThat(tree.path("links")).hasSize(2);
        assertThat(tree.path("egress"))
                .map(each -> each.path("interface").asText() + " " + each.path("reached"))
                .containsExactlyInAnyOrder("hosts true", "rpSide false");
    }

    @Test
    void filtersBySourceGroupAndInterface() {
        receiver.joins(group);
        receiver.joins(source, ssmGroup);
        downstream.sends(join(address("10.8.1.1"), ssmGroup), join(source, address("232.2.2.2")));

        assertThat(streams("group=232.1.1.1")).isEqualTo(inFamily("10.8.0.1>232.1.1.1 10.8.1.1>232.1.1.1"));
        assertThat(streams("group=232.2.0.0/16")).isEqualTo(inFamily("10.8.0.1>232.2.2.2"));
        assertThat(streams("source=10.8.1.0/24")).isEqualTo(inFamily("10.8.1.1>232.1.1.1"));
        assertThat(streams("source=*")).isEqualTo(inFamily("*>239.1.1.1"));
        assertThat(streams("source=10.8.0.1&interface=downlink")).isEqualTo(inFamily("10.8.0.1>232.2.2.2"));
        assertThat(streams("group=232.1.1.2")).isEmpty();
        assertThat(rows(Topic.GROUPS, "source=10.8.1.1"))
                .singleElement()
                .matches(row -> row.path("sources").isEmpty());
        assertThat(rows(Topic.NEIGHBORS, "interface=rpSide")).hasSize(1);
    }

    @Test
    void pagesOfAnySizeAddUpToTheWholeList() {
        for (String name : List.of("232.1.1.1", "232.1.2.0", "239.1.1.1")) {
            receiver.joins(address(name));
            downlink.host("10.0.3.100").joins(address(name));
            downstream.sends(join(source, address(name)), join(address("10.8.1.0"), address(name)));
        }
        downstream.sends(joinAll(rp), joinAll(address("10.9.0.2")));

        for (Topic topic : List.of(Topic.ROUTES, Topic.GROUPS, Topic.TREES, Topic.INTERFACES, Topic.COUNTERS)) {
            List<JsonNode> whole = rows(topic, "");
            assertThat(whole).as("%s", topic).hasSizeGreaterThan(3);
            assertThat(rows(topic, "limit=1")).as("%s", topic).isEqualTo(whole);
            assertThat(rows(topic, "limit=3")).as("%s", topic).isEqualTo(whole);
        }
    }

    @Test
    void aPageStartsWhereTheLastEndedThoughEarlierRowsHaveGone() {
        Entry[] joins = sources(3);
        downstream.sends(joins);
        Map<String, String> next =
                Map.of("after", read(Topic.ROUTES, "limit=2").path("next").asText());

        downstream.sends(joins[0].opposite());

        assertThat(service.read(Topic.ROUTES, next).findValuesAsText("source")).containsExactly(inFamily("10.8.0.3"));
    }

    @Test
    void theProtocolRunsWhileALongListIsReadEvenIfItIsOneGroup() {
        int count = 8 * LongLists.ROWS_PER_TURN;
        Entry[] joins = sources(count);
        for (int i = 0; i < count; i += 32) {
            downstream.sends(List.of(joins).subList(i, i + 32).toArray(Entry[]::new));
        }
        AtomicInteger turns = new AtomicInteger();
        betweenTurns.add(turns::incrementAndGet);

        JsonNode page = read(Topic.ROUTES, "limit=10000");

        assertThat(page.path("routes")).hasSize(count);
        assertThat(turns).hasValueGreaterThanOrEqualTo(8);
    }

    @Test
    void eventsArePolledFromTheLastOneSeen() {
        long last = read(Topic.EVENTS, "").path("last").asLong();
        assertThat(rows(Topic.EVENTS, "after=" + last)).isEmpty();

        receiver.joins(source, ssmGroup);

        List<JsonNode> news = rows(Topic.EVENTS, "limit=1&after=" + last);
        assertThat(news)
                .hasSizeGreaterThan(1)
                .allMatch(event -> event.path("sequence").asLong() > last);
        assertThat(rows(Topic.EVENTS, "limit=1"))
                .map(event -> event.path("sequence"))
                .containsExactly(news.get(news.size() - 1).path("sequence"));
    }

    @Test
    void rpsTellWhichOneAGroupUses() {
        configure("'rps': [{'address': '10.9.0.1'}, {'address': '10.0.4.10', 'groups': ['239.1.0.0/16']}]");

        assertThat(rows(Topic.RPS, "group=239.1.1.1"))
                .map(row -> row.path("elected") + " " + row.path("local") + " "
                        + row.path("rpfInterface").asText())
                .containsExactlyInAnyOrder("true true null", "false false rpSide");
    }

    @Test
    void theStatusShowsWhyAChangeWasRefused() {
        assertHolds(read(Topic.STATUS, ""), "'interfaces': 4, 'neighbors': 3, 'switches': 4, 'links': 6");
        assertHolds(read(Topic.STATUS, "").path("configuration"), "'state': 'applied', 'errors': []");

        pim().put("sparseDense", "perhaps");
        offer();

        JsonNode configuration = read(Topic.STATUS, "").path("configuration");
        assertHolds(configuration, "'state': 'refused'");
        assertHolds(configuration.at("/errors/0"), "'path': 'apps/org.pimfabric/pim/sparseDense'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ROUTES   | group=banana                         | group     | not an IP address
            ROUTES   | group=10.0.0.1                       | group     | not multicast
            ROUTES   | source=232.1.1.1                     | source    | is multicast
            ROUTES   | interface=hots                       | interface | Write "hosts"
            ROUTES   | gruop=232.1.1.1                      | gruop     | Write "group"
            ROUTES   | limit=0                              | limit     | 1 to 10000
            ROUTES   | limit=99999999999                    | limit     | 1 to 10000
            TREES    | after=7                              | after     | previous page
            EVENTS   | after=-1                             | after     | previous page
            STATUS   | limit=1                              | limit     | There are none
            EXPLAIN  | source=10.8.0.1                      | group     | required
            EXPLAIN  | group=232.0.0.0/8                    | group     | one address
            """)
    void aBadParameterIsNamed(Topic topic, String query, String parameter, String says) {
        assertThatExceptionOfType(BadParameterException.class)
                .isThrownBy(() -> read(topic, query))
                .withMessageContaining(says)
                .extracting(BadParameterException::parameter)
                .isEqualTo(parameter);
    }

    private Entry[] sources(int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> join(address("10.8." + i / 256 + "." + i % 256), ssmGroup))
                .toArray(Entry[]::new);
    }

    private String streams(String query) {
        return String.join(
                " ",
                rows(Topic.ROUTES, query).stream()
                        .map(row -> row.path("source").asText("*") + ">"
                                + row.path("group").asText())
                        .toList());
    }

    /** Reads every page. */
    private List<JsonNode> rows(Topic topic, String query) {
        List<JsonNode> rows = new ArrayList<>();
        Map<String, String> parameters = parameters(query);
        do {
            JsonNode page = service.read(topic, parameters);
            page.path(topic.name().toLowerCase(Locale.ROOT)).forEach(rows::add);
            parameters.put("after", page.path("next").textValue());
        } while (parameters.get("after") != null);
        return rows;
    }

    private void assertHolds(JsonNode row, String fields) {
        object(fields)
                .fields()
                .forEachRemaining(field -> assertThat(row.path(field.getKey()).toString())
                        .as("%s of %s", field.getKey(), row)
                        .isEqualTo(field.getValue().toString()));
    }
}
