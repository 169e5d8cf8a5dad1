package org.pimfabric.fabric.tree;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.trunk.Leg;
import org.pimfabric.fabric.trunk.Trunk;

/** Makes a trunk of a tree's links, and gives each leg its backup. */
final class TrunkBuilder {
    private final PlanningInputs inputs;
    private final Demand demand;
    private final LinkChoice choice;
    private final Set<String> leaves;
    private final Map<Link, Leg> heldLegs = new HashMap<>();

    private TrunkBuilder(PlanningInputs inputs, Demand demand, LinkChoice choice, Set<String> leaves) {
        this.inputs = inputs;
        this.demand = demand;
        this.choice = choice;
        this.leaves = leaves;
    }

    /** The links that are held keep their legs of the earlier trunk, labels and backups included. */
    static Trunk build(
            PlanningInputs inputs, Demand demand, LinkChoice choice, Set<String> leaves, @Nullable Trunk earlier) {
        TrunkBuilder builder = new TrunkBuilder(inputs, demand, choice, leaves);
        if (earlier != null && choice.holdsAny()) {
            earlier.usualLegs().stream()
                    .filter(leg -> choice.isHeld(leg.link()))
                    .forEach(leg -> builder.heldLegs.put(leg.link(), leg));
        }
        return Trunk.of(choice.root(), builder.legsFrom(choice.root()));
    }

    private List<Leg> legsFrom(String device) {
        return choice.leaving(device).stream().map(this::legOver).collect(Collectors.toList());
    }

    private Leg legOver(Link link) {
        Leg held = heldLegs.get(link);
        if (held != null) {
            return held;
        }
        String next = link.to().device();
        Leg leg = Leg.of(link, leaves.contains(next), legsFrom(next));
        String device = link.from().device();
        // One of several copies reaches its fast-failover group only through the group that makes the copies.
        boolean needsChaining = choice.leaving(device).size() > 1;
        if (!demand.protect()
                || (needsChaining && !inputs.paths.abilitiesOf(device).has(Ability.GROUP_CHAINING))) {
            return leg;
        }
        return demand.rate() == 0
                ? inputs.backups.protect(leg, demand.lane())
                : inputs.backups.protectWithin(leg, this::hasRoomForBackup);
    }

    /** One backup is in use at a time, so a stream's backups share one booking, on top of its usual one. */
    private boolean hasRoomForBackup(Link link) {
        int copies = choice.leaving(link.from().device()).contains(link) ? 2 : 1;
        return inputs.bookings.hasRoom(link.from(), copies * demand.rate());
    }
}
