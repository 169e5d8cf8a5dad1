package org.pimfabric.fabric.abilities;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What one switch can do, and how much it holds. */
@AutoValue
public abstract class Abilities {
    public static final int UNLIMITED = Integer.MAX_VALUE;
    public static final Abilities ALL = without();

    /** OF-DPA's fixed pipeline, in which the app has the ACL table and typed groups. */
    public static final Abilities OFDPA = of(Set.of(Ability.FAST_FAILOVER), true, UNLIMITED, UNLIMITED);

    public abstract Set<Ability> lacking();

    public abstract boolean isOfdpa();

    /** How many flows the app may have in it, in all its tables. */
    public abstract int maxFlows();

    public abstract int maxGroups();

    public static Abilities of(Collection<Ability> lacking, boolean ofdpa, int maxFlows, int maxGroups) {
        return new AutoValue_Abilities(Set.copyOf(lacking), ofdpa, maxFlows, maxGroups);
    }

    public static Abilities without(Ability... lacking) {
        return of(List.of(lacking), false, UNLIMITED, UNLIMITED);
    }

    public final boolean has(Ability ability) {
        return !lacking().contains(ability) && hasFoundationsOf(ability);
    }

    private boolean hasFoundationsOf(Ability ability) {
        return lacking().isEmpty() || Collections.disjoint(lacking(), ability.foundations());
    }

    /** What it lacks, less what follows from that: a switch without groups is not also said to lack their chaining. */
    public final List<Ability> lacks() {
        return lacking().contains(Ability.FLOWS)
                ? List.of(Ability.FLOWS)
                : lacking().stream().filter(this::hasFoundationsOf).sorted().collect(Collectors.toList());
    }

    /** Whether it can take punts, and make more than one copy of a packet. */
    public final boolean isUsable() {
        return has(Ability.FLOWS) && (has(Ability.GROUPS) || has(Ability.SEVERAL_OUTPUTS));
    }

    /** Whether it runs the pipeline of three tables, with labels. There, only groups make copies that differ. */
    @Memoized
    public boolean labels() {
        return !isOfdpa()
                && has(Ability.GROUP_WITH_GOTO)
                && has(Ability.GROUP_MAC_REWRITE)
                && has(Ability.GROUP_IN_PORT)
                && Stream.of(Rewrite.values()).allMatch(each -> has(each.inGroup) || !has(each.inFlow));
    }

    public final String pipelineName() {
        return isOfdpa() ? "ofdpa" : labels() ? "openflow" : "one-table";
    }

    public final boolean protects() {
        return labels() && has(Ability.FAST_FAILOVER);
    }

    /** Whether it can send a probe back over the link by which that came. */
    public final boolean echoes() {
        return !isOfdpa() && has(Ability.MAC_REWRITE) && has(Ability.IN_PORT);
    }

    /** Whether it can make a rewrite in some copies of a packet and not in others. */
    public final boolean rewritesEachCopy(Rewrite rewrite) {
        return has(rewrite.inGroup) || (has(rewrite.inFlow) && has(Ability.REWRITES_BETWEEN_OUTPUTS));
    }

    /** Whether it can send one of several copies back out of the port by which the packet came. */
    public final boolean turnsBack() {
        return has(Ability.GROUP_IN_PORT) || (has(Ability.IN_PORT) && has(Ability.REWRITES_BETWEEN_OUTPUTS));
    }
}
