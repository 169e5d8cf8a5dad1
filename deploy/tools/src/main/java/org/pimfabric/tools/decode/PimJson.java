package org.pimfabric.tools.decode;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.packet.pim.StateRefresh;

/** The fields of PIM messages, under the names that docs/decode.md promises. */
final class PimJson {
    private PimJson() {}

    static ObjectNode add(ObjectNode json, PimMessage message) {
        json.put("version", 2).put("name", message.type().label());
        return switch (message.type()) {
            case HELLO -> hello(json, (Hello) message);
            case REGISTER -> register(json, (Register) message);
            case REGISTER_STOP -> registerStop(json, (RegisterStop) message);
            case JOIN_PRUNE, GRAFT, GRAFT_ACK -> joinPrune(json, (JoinPrune) message);
            case BOOTSTRAP -> bootstrap(json, (Bootstrap) message);
            case ASSERT -> assertion(json, (Assert) message);
            case CANDIDATE_RP_ADVERTISEMENT -> candidateRp(json, (CandidateRpAdvertisement) message);
            case STATE_REFRESH -> stateRefresh(json, (StateRefresh) message);
        };
    }

    private static ObjectNode hello(ObjectNode json, Hello hello) {
        hello.holdtimeSeconds().ifPresent(seconds -> json.put("holdtimeSeconds", seconds));
        hello.lanPruneDelay()
                .ifPresent(delay -> json.put("trackingSupport", delay.trackingSupport())
                        .put("propagationDelayMillis", delay.propagationDelayMillis())
                        .put("overrideIntervalMillis", delay.overrideIntervalMillis()));
        hello.drPriority().ifPresent(priority -> json.put("drPriority", priority));
        hello.generationId().ifPresent(id -> json.put("generationId", id));
        hello.stateRefreshIntervalSeconds().ifPresent(seconds -> json.put("stateRefreshIntervalSeconds", seconds));
        json.put("bidirCapable", hello.bidirCapable());
        ArrayNode addresses = json.putArray("addresses");
        hello.addresses().forEach(address -> addresses.add(address.toString()));
        ArrayNode unknown = json.putArray("unknownOptions");
        for (Hello.UnknownOption option : hello.unknownOptions()) {
            unknown.addObject()
                    .put("type", option.type())
                    .put("value", option.value().toString());
        }
        return json;
    }

    private static ObjectNode register(ObjectNode json, Register register) {
        json.put("source", register.source().toString())
                .put("group", register.group().toString())
                .put("border", register.border())
                .put("nullRegister", register.isNull());
        if (!register.isNull()) {
            json.put("dataProtocol", register.packet().protocol())
                    .put("dataTtl", register.packet().ttl())
                    .put("dataLength", register.packet().length());
        }
        return json;
    }

    private static ObjectNode registerStop(ObjectNode json, RegisterStop stop) {
        return json.put("source", stop.source().toString())
                .put("group", stop.group().toString());
    }

    private static ObjectNode joinPrune(ObjectNode json, JoinPrune message) {
        json.put("upstream", message.upstream().toString()).put("holdtimeSeconds", message.holdtimeSeconds());
        ArrayNode groups = json.putArray("groups");
        for (JoinPrune.GroupSet set : message.groups()) {
            ObjectNode group = group(groups, set.group());
            sources(group.putArray("joins"), set.joins());
            sources(group.putArray("prunes"), set.prunes());
        }
        return json;
    }

    private static void sources(ArrayNode list, List<EncodedSource> sources) {
        for (EncodedSource source : sources) {
            list.addObject()
                    .put("source", source.address().toString())
                    .put("sparse", source.sparse())
                    .put("wildcard", source.wildcard())
                    .put("rpt", source.rpt());
        }
    }

    private static ObjectNode group(ArrayNode list, EncodedGroup group) {
        return list.addObject()
                .put("group", group.address().toString())
                .put("maskLength", group.maskLength())
                .put("bidirectional", group.bidirectional())
                .put("adminScope", group.adminScope());
    }

    private static ObjectNode bootstrap(ObjectNode json, Bootstrap message) {
        json.put("bsr", message.bsr().toString())
                .put("priority", message.priority())
                .put("hashMaskLength", message.hashMaskLength())
                .put("fragmentTag", message.fragmentTag())
                .put("noForward", message.noForward());
        ArrayNode groups = json.putArray("groups");
        for (Bootstrap.Range range : message.ranges()) {
            ArrayNode rps =
                    group(groups, range.group()).put("rpCount", range.rpCount()).putArray("rps");
            for (Bootstrap.Rp rp : range.rps()) {
                rps.addObject()
                        .put("rp", rp.address().toString())
                        .put("holdtimeSeconds", rp.holdtimeSeconds())
                        .put("priority", rp.priority());
            }
        }
        return json;
    }

    private static ObjectNode assertion(ObjectNode json, Assert message) {
        return json.put("source", message.source().toString())
                .put("group", message.group().toString())
                .put("rpt", message.rpt())
                .put("preference", message.preference())
                .put("metric", message.metric());
    }

    private static ObjectNode candidateRp(ObjectNode json, CandidateRpAdvertisement message) {
        json.put("rp", message.rp().toString())
                .put("priority", message.priority())
                .put("holdtimeSeconds", message.holdtimeSeconds());
        ArrayNode groups = json.putArray("groups");
        message.groups().forEach(group -> group(groups, group));
        return json;
    }

    private static ObjectNode stateRefresh(ObjectNode json, StateRefresh message) {
        return json.put("source", message.source().toString())
                .put("group", message.group().toString())
                .put("originator", message.originator().toString())
                .put("rpt", message.rpt())
                .put("preference", message.preference())
                .put("metric", message.metric())
                .put("maskLength", message.maskLength())
                .put("ttl", message.ttl())
                .put("pruneIndicator", message.pruneIndicator())
                .put("pruneNow", message.pruneNow())
                .put("assertOverride", message.assertOverride())
                .put("intervalSeconds", message.intervalSeconds());
    }
}
