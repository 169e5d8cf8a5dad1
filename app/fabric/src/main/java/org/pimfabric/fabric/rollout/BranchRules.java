package org.pimfabric.fabric.rollout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Countdown;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.trunk.Branch;
import org.pimfabric.fabric.trunk.Leg;

/** Keeps the rule of each branch in its switch for as long as anything leads to it. */
public final class BranchRules {
    private static final class Written {
        final Flow flow;

        /** Opens when this rule and all beyond it have been answered. */
        final Gate answered = new Gate();

        int users;

        Written(Flow flow) {
            this.flow = flow;
        }
    }

    private final Switches switches;
    private final Map<Branch, Written> written = new HashMap<>();

    public BranchRules(Switches switches) {
        this.switches = switches;
    }

    /** Writes what is not there yet, backups included. The caller must release the legs again. */
    void acquire(List<Leg> legs, Runnable answered) {
        List<Branch> branches = branchesOf(legs);
        Countdown countdown = new Countdown(branches.size() + 1, answered);
        branches.forEach(branch -> acquire(branch, countdown));
        countdown.run();
    }

    public void acquire(Branch branch, Runnable answered) {
        Written rule = written.get(branch);
        if (rule == null) {
            rule = new Written(branch.flow());
            written.put(branch, rule);
            Countdown both = new Countdown(2, rule.answered::open);
            acquire(branch.legs(), both);
            switches.write(List.of(rule.flow), List.of(), Switches.Urgency.PROMPT, both);
        }
        rule.users++;
        rule.answered.await(answered);
    }

    void release(List<Leg> legs) {
        branchesOf(legs).forEach(this::release);
    }

    public void release(Branch branch) {
        Written rule = Objects.requireNonNull(written.get(branch));
        if (--rule.users == 0) {
            written.remove(branch);
            switches.write(List.of(), List.of(rule.flow.key()), Switches.Urgency.PROMPT, () -> {});
            release(branch.legs());
        }
    }

    /** Returns each leaf that some acquired legs do not reach for want of a rule, with the first such rule. */
    Map<String, Flow.Key> gapsIn(List<Leg> legs) {
        Map<String, Flow.Key> gaps = new TreeMap<>();
        findGaps(legs, null, gaps);
        return gaps;
    }

    private void findGaps(List<Leg> legs, Flow.@Nullable Key gapAbove, Map<String, Flow.Key> gaps) {
        for (Leg leg : legs) {
            Flow flow = Objects.requireNonNull(written.get(leg.beyond())).flow;
            Flow.Key gap = gapAbove != null || switches.status(flow).isConfirmed() ? gapAbove : flow.key();
            if (gap != null && leg.beyond().delivers()) {
                gaps.put(leg.link().to().device(), gap);
            }
            findGaps(leg.beyond().legs(), gap, gaps);
        }
    }

    private static List<Branch> branchesOf(List<Leg> legs) {
        List<Branch> branches = new ArrayList<>(2 * legs.size());
        for (Leg leg : legs) {
            branches.add(leg.beyond());
            Leg backup = leg.backup();
            if (backup != null) {
                branches.add(backup.beyond());
            }
        }
        return branches;
    }
}
