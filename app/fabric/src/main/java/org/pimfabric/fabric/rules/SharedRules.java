package org.pimfabric.fabric.rules;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the rules that pass through it, which are those that belong to no single stream. */
public final class SharedRules extends ForwardingSwitches {
    /** For each flow, how many groups it takes at most. */
    private final Map<String, Map<Flow.Key, Integer>> flows = new HashMap<>();

    private final Map<String, Integer> groups = new HashMap<>();

    public SharedRules(Switches switches) {
        super(switches);
    }

    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered) {
        remove.forEach(this::forget);
        for (Flow flow : install) {
            String device = flow.key().device();
            int taken = flow.group() == null
                    ? 0
                    : 1
                            + (int) flow.buckets().stream()
                                    .filter(bucket -> bucket.backup() != null)
                                    .count();
            forget(flow.key());
            flowsOf(device).put(flow.key(), taken);
            groups.merge(device, taken, Integer::sum);
        }
        super.write(install, remove, urgency, answered);
    }

    public int flowsIn(String device) {
        return flowsOf(device).size();
    }

    public int groupsIn(String device) {
        return groups.getOrDefault(device, 0);
    }

    private void forget(Flow.Key key) {
        Integer taken = flowsOf(key.device()).remove(key);
        if (taken != null) {
            groups.merge(key.device(), -taken, Integer::sum);
        }
    }

    private Map<Flow.Key, Integer> flowsOf(String device) {
        return flows.computeIfAbsent(device, none -> new HashMap<>());
    }
}
