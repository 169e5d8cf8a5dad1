package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.southbound.pipeline.Cookies;
import org.pimfabric.southbound.pipeline.Pipeline;

/** The app's rules that a switch held at the first contact, until a flow claims them or they are swept away. */
final class Leftovers {
    private Map<Integer, List<FlowEntry>> byPlace = new HashMap<>();

    void addAll(Collection<FlowEntry> rules) {
        rules.forEach(rule -> byPlace.computeIfAbsent(Cookies.placeOf(rule), none -> new ArrayList<>(1))
                .add(rule));
    }

    /**
     * Takes out the rule that stands in a flow's place. Two stand there if the earlier leader was in the middle of a
     * change, and the higher is the one in effect.
     */
    @Nullable
    FlowEntry claim(Flow flow, Pipeline pipeline) {
        List<FlowEntry> candidates = byPlace.isEmpty() ? null : byPlace.get(Cookies.placeOf(flow.key()));
        if (candidates == null) {
            return null;
        }
        TrafficSelector selector = pipeline.rule(flow, 0, null, null).selector();
        FlowEntry claimed = candidates.stream()
                .filter(rule -> rule.selector().equals(selector))
                .max(Comparator.comparingInt(FlowRule::priority))
                .orElse(null);
        candidates.remove(claimed);
        return claimed;
    }

    /** Returns those that are still unclaimed, and forgets them. */
    List<FlowRule> drain() {
        List<FlowRule> unclaimed = new ArrayList<>();
        byPlace.values().forEach(unclaimed::addAll);
        byPlace = new HashMap<>();
        return unclaimed;
    }
}
