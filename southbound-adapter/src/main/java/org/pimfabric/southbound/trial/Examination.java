package org.pimfabric.southbound.trial;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.projectfloodlight.openflow.protocol.OFBadRequestCode;
import org.projectfloodlight.openflow.protocol.OFBarrierReply;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFFlowStatsReply;
import org.projectfloodlight.openflow.protocol.OFGroupAdd;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsReply;
import org.projectfloodlight.openflow.protocol.OFGroupFeaturesStatsReply;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterMod;
import org.projectfloodlight.openflow.protocol.OFMeterModCommand;
import org.projectfloodlight.openflow.protocol.OFMeterModFailedCode;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;

/**
 * One round of trials on a switch: send the {@link #questions}, pass on what the switch says until {@link #hear} has had
 * enough, and send the {@link #removals}. It does no I/O.
 */
public final class Examination {
    /** Far above the xids that ONOS counts up to. */
    private static final long FIRST_XID = 0x7f00_0000L;

    private static final int XIDS_EACH = 256;
    private static final int ROUNDS = 4_096;

    /** A larger number means that the switch sets no limit. */
    private static final long MOST_GROUPS = 1_000_000;

    private final OFFactory factory;
    private final TrialRequest request;
    private final List<Trial> trials;
    private final boolean statesNoMeters;
    private final long firstXid;
    private final long readingXid;
    private final long lastXid;
    private final Map<Long, OFErrorMsg> errors = new HashMap<>();
    private final HeldEntries held = new HeldEntries();
    private int maxGroups = Abilities.UNLIMITED;

    private Examination(
            OFFactory factory, TrialRequest request, long firstXid, List<Trial> trials, boolean statesNoMeters) {
        this.factory = factory;
        this.request = request;
        this.firstXid = firstXid;
        this.trials = trials;
        this.statesNoMeters = statesNoMeters;
        readingXid = firstXid + trials.size();
        lastXid = firstXid + XIDS_EACH - 1;
    }

    /**
     * Prepares every trial.
     *
     * @param ports the switch's physical ports
     * @param maxMeter as the switch states it
     * @param round tells this examination's messages from those of the last few
     */
    public static Examination of(
            OFFactory factory, TrialRequest request, List<OFPort> ports, long maxMeter, int round) {
        long xid = firstXidOf(round);
        // ONOS gives out meter ids from the bottom.
        List<Trial> trials = new TrialRules(factory, request, ports, xid).all(Math.min(maxMeter, Short.MAX_VALUE));
        return new Examination(factory, request, xid, trials, maxMeter == 0);
    }

    /** Tries only whether the first table takes a punt, which {@link Ability#FLOWS} then stands for. */
    public static Examination ofPunt(OFFactory factory, TrialRequest request, List<OFPort> ports, int round) {
        long xid = firstXidOf(round);
        return new Examination(factory, request, xid, new TrialRules(factory, request, ports, xid).puntOnly(), false);
    }

    private static long firstXidOf(int round) {
        return FIRST_XID + (long) Math.floorMod(round, ROUNDS) * XIDS_EACH;
    }

    /** Whether a message is about some examination, and so about none of the app's own rules. */
    public static boolean isAboutATrial(OFMessage message) {
        return message.getXid() >= FIRST_XID && message.getXid() < FIRST_XID + (long) ROUNDS * XIDS_EACH;
    }

    /**
     * They must go out in one write, so that ONOS cannot remove a trial rule before it has been read back. The whole flow
     * table is asked for, because ONOS takes any answer for a poll, and would write again whatever that lacks.
     */
    public List<OFMessage> questions() {
        List<OFMessage> messages = new ArrayList<>();
        trials.forEach(trial -> messages.addAll(trial.meters));
        // A switch may reorder what no barrier separates, and a fast-failover group is named by another group.
        groups().filter(group -> group.getGroupType() == OFGroupType.FF).forEach(messages::add);
        messages.add(barrier(readingXid));
        groups().filter(group -> group.getGroupType() != OFGroupType.FF).forEach(messages::add);
        messages.add(barrier(readingXid));
        trials.forEach(trial -> messages.addAll(trial.flows));
        messages.add(barrier(readingXid));
        messages.add(factory.buildGroupFeaturesStatsRequest().setXid(readingXid).build());
        messages.add(factory.buildGroupDescStatsRequest().setXid(readingXid).build());
        messages.add(factory.buildFlowStatsRequest()
                .setXid(readingXid)
                .setTableId(TableId.ALL)
                .setMatch(factory.matchWildcardAll())
                .setOutPort(OFPort.ANY)
                .setOutGroup(OFGroup.ANY)
                .build());
        messages.add(barrier(lastXid));
        return messages;
    }

    /** Takes any message from the switch, in order. Returns true for the last answer. */
    public boolean hear(OFMessage message) {
        if (message.getXid() < firstXid || message.getXid() > lastXid) {
            return false;
        }
        if (message instanceof OFErrorMsg) {
            errors.putIfAbsent(message.getXid(), (OFErrorMsg) message);
        } else if (message instanceof OFFlowStatsReply) {
            held.addFlows(((OFFlowStatsReply) message).getEntries());
        } else if (message instanceof OFGroupDescStatsReply) {
            held.addGroups(((OFGroupDescStatsReply) message).getEntries());
        } else if (message instanceof OFGroupFeaturesStatsReply) {
            long stated = ((OFGroupFeaturesStatsReply) message).getMaxGroupsAll();
            maxGroups = stated > 0 && stated <= MOST_GROUPS ? (int) stated : Abilities.UNLIMITED;
        }
        return message instanceof OFBarrierReply && message.getXid() == lastXid;
    }

    /** Removes each entry by its own name, and no group or meter that was there before. */
    public List<OFMessage> removals() {
        List<OFMessage> messages = new ArrayList<>();
        trials.forEach(trial -> trial.flows.forEach(flow -> messages.add(removalOf(flow))));
        messages.add(barrier(readingXid));
        groups().filter(group -> group.getGroupType() != OFGroupType.FF)
                .forEach(group -> messages.add(removalOf(group)));
        messages.add(barrier(readingXid));
        groups().filter(group -> group.getGroupType() == OFGroupType.FF)
                .forEach(group -> messages.add(removalOf(group)));
        for (Trial trial : trials) {
            if (codeOf(trial) != OFMeterModFailedCode.METER_EXISTS) {
                trial.meters.forEach(meter -> messages.add(removalOf(meter)));
            }
        }
        return messages;
    }

    /** Returns null if the switch had another master meanwhile, so that its refusals mean nothing. */
    public @Nullable TrialResult result() {
        Map<Ability, String> refused = new EnumMap<>(Ability.class);
        for (Trial trial : trials) {
            if (codeOf(trial) == OFBadRequestCode.IS_SLAVE) {
                return null;
            }
            String fault = faultOf(trial);
            if (fault != null && !(trial.needsIpv6 && refused.containsKey(Ability.IPV6))) {
                refused.putIfAbsent(trial.ability, fault);
            }
        }
        if (statesNoMeters) {
            refused.put(Ability.METERS, "it says that it has none");
        }
        return TrialResult.of(request.subject(), refused, maxGroups);
    }

    /** A switch that has no room for an entry has found nothing else wrong with it. */
    private @Nullable String faultOf(Trial trial) {
        OFErrorMsg error = errors.get(trial.xid);
        if (error == null) {
            return held.faultOf(trial);
        }
        return SwitchErrors.meansFull(error) || codeOf(trial) == OFMeterModFailedCode.METER_EXISTS
                ? null
                : "it refused a trial rule with " + SwitchErrors.textOf(error);
    }

    private @Nullable Enum<?> codeOf(Trial trial) {
        OFErrorMsg error = errors.get(trial.xid);
        return error == null ? null : SwitchErrors.codeOf(error);
    }

    private Stream<OFGroupAdd> groups() {
        return trials.stream().flatMap(trial -> trial.groups.stream());
    }

    private OFMessage barrier(long xid) {
        return factory.buildBarrierRequest().setXid(xid).build();
    }

    private OFMessage removalOf(OFFlowAdd flow) {
        return factory.buildFlowDeleteStrict()
                .setXid(readingXid)
                .setTableId(flow.getTableId())
                .setPriority(flow.getPriority())
                .setMatch(flow.getMatch())
                .setBufferId(OFBufferId.NO_BUFFER)
                .build();
    }

    private OFMessage removalOf(OFGroupAdd group) {
        return factory.buildGroupDelete()
                .setXid(readingXid)
                .setGroup(group.getGroup())
                .setGroupType(group.getGroupType())
                .build();
    }

    private OFMessage removalOf(OFMeterMod meter) {
        return factory.buildMeterMod()
                .setXid(readingXid)
                .setCommand(OFMeterModCommand.DELETE)
                .setMeterId(meter.getMeterId())
                .build();
    }
}
