package org.pimfabric.southbound.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.pimfabric.fabric.abilities.Ability;
import org.projectfloodlight.openflow.protocol.OFBucket;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.protocol.OFMeterFlags;
import org.projectfloodlight.openflow.protocol.OFMeterModCommand;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructions;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IPv6Address;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFMetadata;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.OFVlanVidMatch;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;
import org.projectfloodlight.openflow.types.U8;

/** The trials, each in the shape of the app's own rules. They match only addresses that are reserved for documents. */
final class TrialRules {
    private static final long COOKIE = 0x0000_7472_6961_0000L;
    private static final int FIRST_GROUP = 0x7fe0_0000;
    private static final int WHOLE_FRAME = 0xffff;
    private static final int VLAN = 4_001;
    private static final int NEIGHBOR_SOLICITATION = 135;

    /** Should the controller die in the middle, the switch removes the flows by itself. */
    private static final int LIFE_SECONDS = 60;

    private static final IPv4Address SOURCE = IPv4Address.of("192.0.2.0");
    private static final IPv4Address FIRST_STREAM = IPv4Address.of("233.252.0.128");
    private static final IPv6Address SOURCE6 = IPv6Address.of("2001:db8::");
    private static final MacAddress MAC = MacAddress.of("06:00:00:00:00:01");
    private static final U64 METADATA = U64.of(0x7fff_ffff_ffff_fffcL);

    private final OFFactory factory;
    private final OFActions actions;
    private final OFInstructions instructions;
    private final TrialRequest request;
    private final long firstXid;
    private final OFPort in;
    private final OFPort out;
    private final OFPort otherOut;
    private final List<Trial> trials = new ArrayList<>();
    private int flows;
    private int groups;

    TrialRules(OFFactory factory, TrialRequest request, List<OFPort> ports, long firstXid) {
        this.factory = factory;
        this.request = request;
        this.firstXid = firstXid;
        actions = factory.actions();
        instructions = factory.instructions();
        List<OFPort> some = ports.isEmpty() ? List.of(OFPort.of(1)) : ports;
        in = some.get(0);
        out = some.get(1 % some.size());
        otherOut = some.get(some.size() - 1);
    }

    /** {@code freeMeter} is an id that nothing uses, or zero if the switch says that it has no meters. */
    List<Trial> all(long freeMeter) {
        addMatches();
        addTables();
        addGroups();
        addRewrites();
        stream(begin(Ability.SEVERAL_OUTPUTS), to(OFPort.CONTROLLER), to(out), to(otherOut));
        stream(begin(Ability.REWRITES_BETWEEN_OUTPUTS), to(out), setSource(), to(otherOut));
        stream(begin(Ability.IN_PORT), to(OFPort.IN_PORT));
        copy(begin(Ability.GROUP_IN_PORT), to(OFPort.IN_PORT));
        if (freeMeter > 0) {
            addMeter(begin(Ability.METERS), freeMeter);
        }
        return trials;
    }

    /** One trial, which needs only a punt in the first table. */
    List<Trial> puntOnly() {
        flow(begin(Ability.FLOWS), 0, nextStream(OFVlanVidMatch.ofVlan(VLAN)), apply(to(OFPort.CONTROLLER)));
        return trials;
    }

    private void addMatches() {
        Trial basic = begin(Ability.FLOWS);
        stream(basic, to(out));
        Match membership = onEdge(EthType.IPv4, OFVlanVidMatch.NONE)
                .setExact(MatchField.IPV4_SRC, SOURCE)
                .setExact(MatchField.IP_PROTO, IpProtocol.IGMP)
                .build();
        flow(basic, 0, membership, apply(to(OFPort.CONTROLLER)));

        Match stream6 = onEdge(EthType.IPv6, OFVlanVidMatch.NONE)
                .setExact(MatchField.IPV6_SRC, SOURCE6)
                .setExact(MatchField.IPV6_DST, IPv6Address.of("ff3e::db8:0:1"))
                .build();
        flow(begin(Ability.IPV6), 0, stream6, apply(to(out)));

        Match arp = onEdge(EthType.ARP, OFVlanVidMatch.NONE)
                .setExact(MatchField.ARP_TPA, SOURCE)
                .build();
        flow(begin(Ability.TARGET_MATCH), 0, arp, apply(to(OFPort.CONTROLLER)));
        Match solicitation = onEdge(EthType.IPv6, OFVlanVidMatch.NONE)
                .setExact(MatchField.IP_PROTO, IpProtocol.IPv6_ICMP)
                .setExact(MatchField.ICMPV6_TYPE, U8.of((short) NEIGHBOR_SOLICITATION))
                .setExact(MatchField.IPV6_ND_TARGET, SOURCE6)
                .build();
        Trial ndp = begin(Ability.TARGET_MATCH);
        ndp.needsIpv6 = true;
        flow(ndp, 0, solicitation, apply(to(OFPort.CONTROLLER)));
    }

    private void addTables() {
        Trial tables = begin(Ability.TABLES);
        flow(tables, 0, nextStream(), instructions.writeMetadata(METADATA, U64.NO_MASK), goTo(1));
        Match trunk = factory.buildMatch()
                .setExact(MatchField.METADATA, OFMetadata.of(METADATA))
                .build();
        flow(tables, 1, trunk, goTo(2));
        flow(tables, 2, nextStream(), apply(to(OFPort.CONTROLLER)));
    }

    private void addGroups() {
        copy(begin(Ability.GROUPS), to(out));
        Trial withGoto = begin(Ability.GROUP_WITH_GOTO);
        flow(withGoto, 0, nextStream(), apply(copies(withGoto, to(out))), goTo(1));
        Trial failover = begin(Ability.FAST_FAILOVER);
        stream(failover, failover(failover));
        Trial chaining = begin(Ability.GROUP_CHAINING);
        copy(chaining, failover(chaining));
    }

    private void addRewrites() {
        stream(begin(Ability.TTL_DECREMENT), actions.decNwTtl(), to(out));
        copy(begin(Ability.GROUP_TTL_DECREMENT), actions.decNwTtl(), to(out));
        stream(begin(Ability.MAC_REWRITE), setSource(), setDestination(), to(out));
        copy(begin(Ability.GROUP_MAC_REWRITE), setSource(), setDestination(), to(out));

        OFAction push = actions.pushVlan(EthType.VLAN_FRAME);
        OFAction set = actions.setField(factory.oxms().vlanVid(OFVlanVidMatch.ofVlan(VLAN + 1)));
        OFVlanVidMatch tagged = OFVlanVidMatch.ofVlan(VLAN);
        Trial inFlow = begin(Ability.VLAN_REWRITE);
        stream(inFlow, push, set, to(out));
        flow(inFlow, 0, nextStream(tagged), apply(actions.popVlan(), to(out)));
        Trial inGroup = begin(Ability.GROUP_VLAN_REWRITE);
        copy(inGroup, push, set, to(out));
        flow(inGroup, 0, nextStream(tagged), apply(copies(inGroup, actions.popVlan(), to(out))));
    }

    private void addMeter(Trial trial, long id) {
        trial.meters.add(factory.buildMeterMod()
                .setXid(trial.xid)
                .setCommand(OFMeterModCommand.ADD)
                .setMeterId(id)
                .setFlags(Set.of(OFMeterFlags.PKTPS, OFMeterFlags.BURST))
                .setMeters(List.of(factory.meterBands().drop(1_000, 1_000)))
                .build());
        flow(trial, 0, nextStream(), instructions.meter(id), apply(to(OFPort.CONTROLLER)));
    }

    private Trial begin(Ability ability) {
        Trial trial = new Trial(ability, firstXid + trials.size());
        trials.add(trial);
        return trial;
    }

    private void stream(Trial trial, OFAction... done) {
        flow(trial, 0, nextStream(), apply(done));
    }

    private void copy(Trial trial, OFAction... inBucket) {
        stream(trial, copies(trial, inBucket));
    }

    private void flow(Trial trial, int table, Match match, OFInstruction... done) {
        trial.flows.add(factory.buildFlowAdd()
                .setXid(trial.xid)
                .setCookie(U64.of(COOKIE + ++flows))
                .setTableId(TableId.of(request.firstTable() + table))
                .setPriority(request.priority())
                .setHardTimeout(LIFE_SECONDS)
                .setBufferId(OFBufferId.NO_BUFFER)
                .setMatch(match)
                .setInstructions(List.of(done))
                .build());
    }

    private OFAction copies(Trial trial, OFAction... inBucket) {
        return group(trial, OFGroupType.ALL, bucket(OFPort.ANY, inBucket), bucket(OFPort.ANY, to(otherOut)));
    }

    private OFAction failover(Trial trial) {
        return group(
                trial,
                OFGroupType.FF,
                bucket(out, setDestination(), to(out)),
                bucket(otherOut, setDestination(), to(otherOut)));
    }

    private OFAction group(Trial trial, OFGroupType type, OFBucket... buckets) {
        OFGroup id = OFGroup.of(FIRST_GROUP + ++groups);
        trial.groups.add(factory.buildGroupAdd()
                .setXid(trial.xid)
                .setGroup(id)
                .setGroupType(type)
                .setBuckets(List.of(buckets))
                .build());
        return actions.group(id);
    }

    private OFBucket bucket(OFPort watched, OFAction... done) {
        return factory.buildBucket()
                .setWatchPort(watched)
                .setWatchGroup(OFGroup.ANY)
                .setActions(List.of(done))
                .build();
    }

    private Match nextStream() {
        return nextStream(OFVlanVidMatch.NONE);
    }

    private Match nextStream(OFVlanVidMatch vlan) {
        return onEdge(EthType.IPv4, vlan)
                .setExact(MatchField.IPV4_SRC, SOURCE)
                .setExact(MatchField.IPV4_DST, IPv4Address.of(FIRST_STREAM.getInt() + flows))
                .build();
    }

    private Match.Builder onEdge(EthType type, OFVlanVidMatch vlan) {
        return factory.buildMatch()
                .setExact(MatchField.IN_PORT, in)
                .setExact(MatchField.VLAN_VID, vlan)
                .setExact(MatchField.ETH_TYPE, type);
    }

    private OFInstruction apply(OFAction... done) {
        return instructions.applyActions(List.of(done));
    }

    private OFInstruction goTo(int table) {
        return instructions.gotoTable(TableId.of(request.firstTable() + table));
    }

    private OFAction to(OFPort port) {
        return actions.output(port, port.equals(OFPort.CONTROLLER) ? WHOLE_FRAME : 0);
    }

    private OFAction setSource() {
        return actions.setField(factory.oxms().ethSrc(MAC));
    }

    private OFAction setDestination() {
        return actions.setField(factory.oxms().ethDst(MAC));
    }
}
