package org.pimfabric.fabric.rules;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.abilities.Rewrite;

/** How a plain OpenFlow switch makes the copies of a flow: which part is the flow's own actions, and which a group's. */
public final class Copying {
    /** A decrement cannot be undone, nor the sender's MAC be put back, so the copies without them leave first. */
    private static final Comparator<Bucket> LEAST_CHANGED_FIRST =
            Comparator.comparing(Bucket::decrementsTtl).thenComparing(bucket -> bucket.routedFrom() != null);

    /** The copies that the flow sends one after another, each rewritten from the one before. */
    public final List<Bucket> inFlow;

    /** If not null, the rewrites that the flow makes for all the group's copies. Its port means nothing. */
    public final @Nullable Bucket beforeGroup;

    public final List<Bucket> inGroup;

    private Copying(List<Bucket> inFlow, @Nullable Bucket beforeGroup, List<Bucket> inGroup) {
        this.inFlow = inFlow;
        this.beforeGroup = beforeGroup;
        this.inGroup = inGroup;
    }

    /** Returns the copies of one packet without the rewrites that the switch cannot make in them. */
    public static List<Bucket> fit(List<Bucket> buckets, Abilities abilities) {
        List<Bucket> fitted = new ArrayList<>(buckets);
        for (Rewrite rewrite : Rewrite.values()) {
            if (!abilities.rewritesEachCopy(rewrite)
                    && !(abilities.has(rewrite.inFlow) && areAlike(buckets, rewrite))) {
                fitted.replaceAll(bucket -> bucket.without(rewrite));
            }
        }
        return fitted;
    }

    /** Takes a flow whose buckets {@link #fit}. A group comes first, since that is how hardware copies. */
    public static Copying of(Flow flow, Abilities abilities) {
        List<Bucket> buckets = flow.buckets();
        if (flow.group() == null) {
            return new Copying(buckets, null, List.of());
        }
        if (abilities.labels()) {
            return new Copying(List.of(), null, buckets);
        }
        boolean groupWillDo = abilities.has(Ability.GROUPS)
                && (abilities.has(Ability.GROUP_IN_PORT)
                        || buckets.stream().noneMatch(bucket -> bucket.port() == Bucket.IN_PORT));
        Bucket shared = buckets.get(0);
        List<Bucket> rest = new ArrayList<>(buckets);
        for (Rewrite rewrite : Rewrite.values()) {
            if (abilities.has(rewrite.inGroup)) {
                shared = shared.without(rewrite);
            } else {
                groupWillDo &= areAlike(buckets, rewrite);
                rest.replaceAll(bucket -> bucket.without(rewrite));
            }
        }
        return groupWillDo
                ? new Copying(List.of(), shared, List.copyOf(rest))
                : new Copying(
                        buckets.stream().sorted(LEAST_CHANGED_FIRST).collect(Collectors.toList()), null, List.of());
    }

    private static boolean areAlike(List<Bucket> buckets, Rewrite rewrite) {
        return buckets.stream().allMatch(bucket -> bucket.isAlikeIn(rewrite, buckets.get(0)));
    }
}
