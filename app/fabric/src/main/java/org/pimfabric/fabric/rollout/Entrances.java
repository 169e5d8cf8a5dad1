package org.pimfabric.fabric.rollout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Countdown;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.trunk.Entrance;
import org.pimfabric.fabric.trunk.Trunk;

/**
 * Keeps the entrance of each trunk in its switch while streams use it. A trunk moves by make before break: the new
 * branches go in beside the old, the entrance is turned to them, and the old go out. So each packet takes one whole
 * tree or the other.
 */
public final class Entrances {
    private static final class Written {
        final Entrance entrance;

        /** Opens when streams may be led to the entrance. */
        final Gate ready = new Gate();

        Trunk trunk;

        /** The trunk whose branches are going in. */
        @Nullable
        Trunk next;

        /** Tells the callbacks of a move that it has been given up. */
        int moves;

        int users;

        Written(Entrance entrance, Trunk trunk) {
            this.entrance = entrance;
            this.trunk = trunk;
        }

        Flow flow() {
            return trunk.flowFrom(entrance);
        }
    }

    private final Switches switches;
    private final BranchRules branches;
    private final Map<Entrance, Written> written = new HashMap<>();
    private int underWay;

    /** Removals wait here while an earlier leader's rules, which no count of users knows, may lead to any trunk. */
    private @Nullable List<Runnable> heldRemovals;

    public Entrances(Switches switches, BranchRules branches) {
        this.switches = switches;
        this.branches = branches;
    }

    /** Returns whether no move is under way, apart from those that wait for a switch that does not confirm. */
    public boolean isIdle() {
        return underWay == 0;
    }

    void holdRemovals() {
        if (heldRemovals == null) {
            heldRemovals = new ArrayList<>();
        }
    }

    public void resumeRemovals() {
        List<Runnable> held = heldRemovals;
        heldRemovals = null;
        if (held != null) {
            held.forEach(Runnable::run);
        }
    }

    void acquire(Entrance entrance, Trunk trunk) {
        Written rule = written.get(entrance);
        if (rule != null) {
            rule.users++;
            move(rule, trunk);
            return;
        }
        Written fresh = new Written(entrance, trunk);
        fresh.users = 1;
        written.put(entrance, fresh);
        Countdown both = new Countdown(2, () -> switches.settle(fresh.ready::open));
        branches.acquire(trunk.legs(), both);
        switches.write(List.of(fresh.flow()), List.of(), Switches.Urgency.PROMPT, both);
    }

    /** Adds a user to an entrance that has one. */
    void retain(Entrance entrance) {
        ruleOf(entrance).users++;
    }

    void release(Entrance entrance) {
        Written rule = ruleOf(entrance);
        if (rule.users == 1 && heldRemovals != null) {
            heldRemovals.add(() -> release(entrance));
        } else if (--rule.users == 0) {
            move(rule, rule.trunk);
            written.remove(entrance);
            Flow.Key key = rule.flow().key();
            switches.write(List.of(), List.of(key), Switches.Urgency.PROMPT, () -> {});
            releaseOnceUnused(rule.trunk, key);
        }
    }

    Gate readiness(Entrance entrance) {
        return ruleOf(entrance).ready;
    }

    /** Returns the leaves that an entrance's packets are known to reach. */
    Set<String> leavesServedBy(Entrance entrance) {
        return served(ruleOf(entrance).trunk);
    }

    /** Returns a rule that is not installed, and that packets need from an entrance to some of its leaves. */
    Flow.@Nullable Key gapBehind(Entrance entrance, Predicate<String> leaves) {
        Written rule = ruleOf(entrance);
        Flow flow = rule.flow();
        return switches.status(flow).isConfirmed() ? gapIn(rule.trunk, leaves) : flow.key();
    }

    public void trunkMoved(long id, Trunk trunk) {
        for (boolean copies : List.of(false, true)) {
            Written rule = written.get(Entrance.of(id, copies));
            if (rule != null) {
                move(rule, trunk);
            }
        }
    }

    @SuppressWarnings("ReferenceEquality") // Only a short cut: this runs for every new stream.
    private void move(Written rule, Trunk wanted) {
        Trunk givenUp = rule.next;
        Trunk goal = givenUp != null ? givenUp : rule.trunk;
        if (wanted == goal || wanted.equals(goal)) {
            return;
        }
        int move = ++rule.moves;
        rule.next = wanted.equals(rule.trunk) ? null : wanted;
        if (rule.next != null) {
            underWay++;
            branches.acquire(wanted.legs(), () -> turnWhenSafe(rule, wanted, move));
        }
        if (givenUp != null) {
            releaseBranches(givenUp);
        }
    }

    /** A switch that refuses a new branch, or cannot be reached, must not cost the streams a leaf that they have. */
    private void turnWhenSafe(Written rule, Trunk next, int move) {
        Flow.Key gap = move == rule.moves ? gapIn(next, served(rule.trunk)::contains) : null;
        if (gap == null) {
            switches.settle(() -> {
                underWay--;
                if (move == rule.moves) {
                    turn(rule, next);
                }
            });
            return;
        }
        underWay--;
        switches.whenConfirmed(gap, () -> {
            underWay++;
            turnWhenSafe(rule, next, move);
        });
    }

    private void turn(Written rule, Trunk next) {
        Trunk old = rule.trunk;
        rule.trunk = next;
        rule.next = null;
        Flow flow = rule.flow();
        underWay++;
        switches.write(List.of(flow), List.of(), Switches.Urgency.PROMPT, () -> underWay--);
        releaseOnceUnused(old, flow.key());
    }

    /** Packets may still be on the branches for a moment after the entrance has stopped feeding them. */
    private void releaseOnceUnused(Trunk old, Flow.Key entrance) {
        switches.whenConfirmed(entrance, () -> switches.settle(() -> releaseBranches(old)));
    }

    private void releaseBranches(Trunk trunk) {
        if (heldRemovals != null) {
            heldRemovals.add(() -> branches.release(trunk.legs()));
        } else {
            branches.release(trunk.legs());
        }
    }

    private Set<String> served(Trunk trunk) {
        Set<String> leaves = new HashSet<>(trunk.leaves());
        leaves.removeAll(branches.gapsIn(trunk.legs()).keySet());
        return leaves;
    }

    private Flow.@Nullable Key gapIn(Trunk trunk, Predicate<String> leaves) {
        return branches.gapsIn(trunk.legs()).entrySet().stream()
                .filter(gap -> leaves.test(gap.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    private Written ruleOf(Entrance entrance) {
        return Objects.requireNonNull(written.get(entrance));
    }
}
