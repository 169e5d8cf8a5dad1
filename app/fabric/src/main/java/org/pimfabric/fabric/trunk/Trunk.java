package org.pimfabric.fabric.trunk;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.topology.Fingerprint;
import org.pimfabric.fabric.topology.Link;

/** A labelled tree from one switch to the switches that have receivers. */
@AutoValue
public abstract class Trunk {
    public abstract String root();

    public abstract List<Leg> legs();

    public static Trunk of(String root, List<Leg> legs) {
        return new AutoValue_Trunk(root, List.copyOf(legs));
    }

    public final long fingerprint() {
        return Leg.fingerprint(Fingerprint.add(0, root()), legs());
    }

    /** Returns every leg that packets take while no link has failed, nearest the root first. */
    @Memoized
    public List<Leg> usualLegs() {
        List<Leg> all = new ArrayList<>(legs());
        for (int i = 0; i < all.size(); i++) {
            all.addAll(all.get(i).beyond().legs());
        }
        return List.copyOf(all);
    }

    public final List<Link> links() {
        return usualLegs().stream().map(Leg::link).collect(Collectors.toList());
    }

    public final Set<Link> detourLinks() {
        Set<Link> links = new LinkedHashSet<>();
        usualLegs().forEach(leg -> links.addAll(leg.detour()));
        return links;
    }

    /** Returns the switches at which it delivers. */
    public final Set<String> leaves() {
        return usualLegs().stream()
                .filter(leg -> leg.beyond().delivers())
                .map(leg -> leg.link().to().device())
                .collect(Collectors.toSet());
    }

    /** Returns the rule in the root that puts an entrance's packets on this trunk. */
    public final Flow flowFrom(Entrance entrance) {
        Match match = Match.builder().metadata(entrance.metadata()).build();
        Flow flow = Flow.forwarding(
                Flow.Key.of(root(), Layout.SECOND_TABLE, Layout.TRUNK_PRIORITY, match),
                legs().stream().map(Leg::bucket).collect(Collectors.toList()));
        return entrance.copiesToRouter() ? flow.thenToCopyTable() : flow;
    }
}
