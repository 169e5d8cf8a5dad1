package org.pimfabric.router.rig;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;

/** One joined or pruned source of a Join/Prune, Graft or Graft-Ack message. */
public record Entry(boolean isJoin, EncodedGroup group, EncodedSource source) {
    /** Join(S,G). */
    public static Entry join(Address source, Address group) {
        return new Entry(true, EncodedGroup.of(group), EncodedSource.sourceTree(source));
    }

    /** Prune(S,G). */
    public static Entry prune(Address source, Address group) {
        return join(source, group).opposite();
    }

    /** Join(*,G). */
    public static Entry joinShared(Address rp, Address group) {
        return new Entry(true, EncodedGroup.of(group), EncodedSource.sharedTree(rp));
    }

    /** Prune(*,G). */
    public static Entry pruneShared(Address rp, Address group) {
        return joinShared(rp, group).opposite();
    }

    /** Join(S,G,rpt). */
    public static Entry joinRpt(Address source, Address group) {
        return new Entry(true, EncodedGroup.of(group), EncodedSource.onSharedTree(source));
    }

    /** Prune(S,G,rpt). */
    public static Entry pruneRpt(Address source, Address group) {
        return joinRpt(source, group).opposite();
    }

    /** Join(*,*,RP). */
    public static Entry joinAll(Address rp) {
        return new Entry(true, EncodedGroup.of(rp.family().allGroups()), EncodedSource.sharedTree(rp));
    }

    /** Prune(*,*,RP). */
    public static Entry pruneAll(Address rp) {
        return joinAll(rp).opposite();
    }

    /** Dense mode's Join(S,G), which is also what a Graft holds. */
    public static Entry joinDense(Address source, Address group) {
        return new Entry(true, EncodedGroup.of(group), EncodedSource.dense(source));
    }

    /** Dense mode's Prune(S,G). */
    public static Entry pruneDense(Address source, Address group) {
        return joinDense(source, group).opposite();
    }

    /** Returns the Prune for a Join, and the Join for a Prune. */
    public Entry opposite() {
        return new Entry(!isJoin, group, source);
    }

    public static List<Entry> in(JoinPrune message) {
        List<Entry> entries = new ArrayList<>();
        for (GroupSet set : message.groups()) {
            set.joins().forEach(source -> entries.add(new Entry(true, set.group(), source)));
            set.prunes().forEach(source -> entries.add(new Entry(false, set.group(), source)));
        }
        return entries;
    }

    public static List<GroupSet> groupSets(Entry... entries) {
        Map<EncodedGroup, List<Entry>> byGroup = new LinkedHashMap<>();
        for (Entry entry : entries) {
            byGroup.computeIfAbsent(entry.group, unused -> new ArrayList<>()).add(entry);
        }
        List<GroupSet> sets = new ArrayList<>();
        byGroup.forEach((group, some) -> sets.add(GroupSet.of(group, sources(some, true), sources(some, false))));
        return sets;
    }

    private static List<EncodedSource> sources(List<Entry> entries, boolean joins) {
        return entries.stream()
                .filter(entry -> entry.isJoin == joins)
                .map(Entry::source)
                .toList();
    }

    @Override
    public String toString() {
        return (isJoin ? "Join " : "Prune ") + source + " of " + group;
    }
}
