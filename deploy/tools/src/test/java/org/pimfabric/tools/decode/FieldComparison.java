package org.pimfabric.tools.decode;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds each field that {@code decode} printed for a message to tshark's reading of the same frame. */
final class FieldComparison {
    private final JsonNode ours;
    private final Tshark.Frame theirs;

    private FieldComparison(JsonNode ours, Tshark.Frame theirs) {
        this.ours = ours;
        this.theirs = theirs;
    }

    static void assertAgree(JsonNode ours, Tshark.Frame theirs) {
        FieldComparison comparison = new FieldComparison(ours, theirs);
        comparison.same("from", theirs.first("ip.src"));
        comparison.same("to", theirs.first("ip.dst"));
        comparison.same("ipTtl", theirs.first("ip.ttl"));
        comparison.same(
                "routerAlert", flag(!(theirs.first("ip.opt.ra") + theirs.first("ipv6.opt.router_alert")).isEmpty()));
        switch (ours.path("protocol").asText()) {
            case "pim" -> comparison.pim();
            case "igmp" -> comparison.igmp();
            default -> comparison.mld();
        }
    }

    private void pim() {
        same("type", theirs.first("pim.type"));
        same("version", theirs.first("pim.version"));
        sameAll("holdtimeSeconds=pim.holdtime", "upstream=pim.upstream_neighbor");
        sameAll("trackingSupport=pim.t", "drPriority=pim.dr_priority", "generationId=pim.generation_id");
        sameAll("propagationDelayMillis=pim.propagation_delay", "overrideIntervalMillis=pim.override_interval");
        sameAll("stateRefreshIntervalSeconds=pim.state_refresh_interval", "addresses=pim.address_list");
        sameAll("border=pim.register_flag.border", "nullRegister=pim.register_flag.null_register");
        sameAll("sparse=pim.source_addr.flags.s", "wildcard=pim.source_addr.flags.w");
        sameAll("spi=ah.spi");
        sameAll("bsr=pim.bsr", "hashMaskLength=pim.hash_mask_len", "fragmentTag=pim.fragment_tag");
        sameAll("rp=pim.rp", "rpCount=pim.rp_count", "preference=pim.metric_pref", "metric=pim.metric");
        sameAll("originator=pim.originator", "ttl=pim.ttl", "intervalSeconds=pim.interval");
        sameAll("pruneIndicator=pim.prune_indicator", "pruneNow=pim.prune_now", "assertOverride=pim.assert_override");
        same("rpt", concat("pim.rpt", "pim.source_addr.flags.r"));
        same("priority", concat("pim.bsr_priority", "pim.priority"));
        switch (ours.path("name").asText()) {
            case "register" -> register();
            case "hello" ->
                same("bidirCapable", flag(theirs.all("pim.optiontype").contains("22")));
            case "bootstrap" ->
                same("noForward", flag(theirs.first("pim.res_bytes").equals("80")));
            case "state-refresh" ->
                same("maskLength", theirs.all("pim.mask_len").subList(1, 2));
            default -> {}
        }
        if (!ours.has("nullRegister")) {
            sameAll("source=pim.source");
            // tshark names each group twice: as a heading, and among the fields under it.
            List<String> groups = theirs.all("pim.group");
            same(
                    "group",
                    IntStream.range(0, groups.size() / 2)
                            .mapToObj(i -> groups.get(2 * i))
                            .toList());
        }
        if (ours.has("groups")) {
            groupList();
        }
    }

    private void register() {
        // tshark shows the dummy header of some Null-Registers within PIM, and all else as a nested packet.
        same("source", concat("ip.src", "pim.source").get(1));
        same("group", concat("ip.dst", "pim.group").get(1));
        if (!ours.path("nullRegister").asBoolean()) {
            same("dataTtl", theirs.all("ip.ttl").get(1));
            same("dataProtocol", theirs.all("ip.proto").get(1));
        }
    }

    private void groupList() {
        sameAll("bidirectional=pim.group_addr.flags.b", "adminScope=pim.group_addr.flags.z");
        sameSizes("joins", "pim.numjoins");
        sameSizes("prunes", "pim.numprunes");
        sameSizes("rps", "pim.frp_count");
        List<String> masks = new ArrayList<>();
        for (JsonNode group : ours.path("groups")) {
            masks.add(group.path("maskLength").asText());
            group.findValuesAsText("source").forEach(source -> masks.add(source.contains(":") ? "128" : "32"));
        }
        assertThat(masks).as("masks of %s", ours).isEqualTo(theirs.all("pim.mask_len"));
    }

    private void igmp() {
        sameAll("version=igmp.version", "group=igmp.maddr", "sources=igmp.saddr", "suppress=igmp.s");
        sameAll("robustness=igmp.qrv", "queryIntervalSeconds=igmp.qqic");
        same("type", concat("igmp.type", "igmp.record_type"));
        sameSizes("sources", "igmp.num_src");
        if (ours.has("maxResponseMillis") && ours.path("version").asInt() > 1) {
            same("maxResponseMillis", Long.toString(100 * Long.parseLong(theirs.first("igmp.max_resp"))));
        }
    }

    private void mld() {
        same("type", concat("icmpv6.type", "icmpv6.mldr.mar.record_type"));
        same("group", concat("icmpv6.mld.multicast_address", "icmpv6.mldr.mar.multicast_address"));
        same("sources", concat("icmpv6.mld.source_address", "icmpv6.mldr.mar.source_address"));
        sameAll("suppress=icmpv6.mld.flag.s", "robustness=icmpv6.mld.flag.qrv", "queryIntervalSeconds=icmpv6.mld.qqi");
        sameSizes("sources", "icmpv6.mld.nb_sources", "icmpv6.mldr.mar.nb_sources");
        if (ours.has("maxResponseMillis")) {
            same("maxResponseMillis", concat("icmpv6.mld.maximum_response_delay", "icmpv6.mld.maximum_response_code"));
        }
    }

    /** Each pair is OUR_NAME=THEIR_NAME. A field that one side lacks, the other must lack too. */
    private void sameAll(String... pairs) {
        for (String pair : pairs) {
            same(pair.split("=")[0], theirs.all(pair.split("=")[1]));
        }
    }

    private void same(String field, String expected) {
        same(field, List.of(expected));
    }

    private void same(String field, List<String> expected) {
        List<String> values = new ArrayList<>();
        for (JsonNode value : ours.findValues(field)) {
            (value.isArray() ? value : List.of(value)).forEach(item -> values.add(Tshark.normalize(item.asText())));
        }
        assertThat(values).as("%s of %s", field, ours).isEqualTo(expected);
    }

    private void sameSizes(String list, String... counts) {
        assertThat(ours.findValues(list).stream()
                        .map(items -> Integer.toString(items.size()))
                        .toList())
                .as("sizes of %s of %s", list, ours)
                .isEqualTo(concat(counts));
    }

    private List<String> concat(String... fields) {
        return Stream.of(fields).flatMap(field -> theirs.all(field).stream()).toList();
    }

    private static String flag(boolean set) {
        return set ? "1" : "0";
    }
}
