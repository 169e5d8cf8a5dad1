package org.pimfabric.southbound.trial;

import java.util.ArrayList;
import java.util.List;
import org.pimfabric.fabric.abilities.Ability;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFGroupAdd;
import org.projectfloodlight.openflow.protocol.OFMeterMod;

/** Entries that a switch holds only if it has an ability. All their messages have one xid, as have its errors. */
final class Trial {
    final Ability ability;
    final long xid;
    final List<OFMeterMod> meters = new ArrayList<>();

    /** Each comes after those that it names. */
    final List<OFGroupAdd> groups = new ArrayList<>();

    final List<OFFlowAdd> flows = new ArrayList<>();

    /** Whether its failure says nothing of a switch that has no IPv6. */
    boolean needsIpv6;

    Trial(Ability ability, long xid) {
        this.ability = ability;
        this.xid = xid;
    }
}
