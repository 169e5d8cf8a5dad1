package org.pimfabric.simulator.onos;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.Instructions.GroupInstruction;
import org.onosproject.net.group.DefaultGroupDescription;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.pimfabric.fabric.rules.Match;

/** The flow, group and meter tables of one OpenFlow switch. */
public final class SwitchTables {
    /** A rule in a table. Its counters outlive a replacement, as OpenFlow's do. */
    public static final class Rule {
        private final Match match;
        private FlowRule flow;
        long packets;
        long bytes;

        private Rule(FlowRule flow) {
            this.flow = flow;
            match = Criteria.of(flow.selector());
        }

        public FlowRule flow() {
            return flow;
        }

        public Match match() {
            return match;
        }

        public void count(int length) {
            packets++;
            bytes += length;
        }
    }

    private static final Comparator<Rule> HIGHEST_FIRST = Comparator.comparingInt(rule -> -rule.flow.priority());

    final Map<Place, Rule> rules = new LinkedHashMap<>();
    final Map<Integer, GroupDescription> groups = new TreeMap<>();
    final Set<Long> meters = new TreeSet<>();
    private final Map<Integer, List<Rule>> tables = new HashMap<>();
    private int version;
    private int flowMods;

    /** Returns the rules of a table, the highest priority first. */
    public List<Rule> table(int number) {
        return tables.getOrDefault(number, List.of());
    }

    public Collection<Rule> rules() {
        return Collections.unmodifiableCollection(rules.values());
    }

    public @Nullable GroupDescription group(GroupId id) {
        return groups.get(id.id());
    }

    public int groupCount() {
        return groups.size();
    }

    /** Changes whenever anything in the tables does. */
    public int version() {
        return version;
    }

    /** Returns how many flow-mods the switch has carried out, whether or not they changed anything. */
    public int flowMods() {
        return flowMods;
    }

    boolean hasGroupsOf(TrafficTreatment treatment) {
        return groupsOf(treatment).stream().allMatch(groups::containsKey);
    }

    /** Adds a rule, unless its meter is missing. ONOS passes that refusal on to nobody. */
    void add(Place place, FlowRule flow) {
        Long meter = meterOf(flow);
        if (meter != null && !meters.contains(meter)) {
            return;
        }
        version++;
        flowMods++;
        Rule rule = rules.get(place);
        if (rule != null) {
            rule.flow = flow;
            return;
        }
        rule = new Rule(flow);
        rules.put(place, rule);
        List<Rule> table = tables.computeIfAbsent(place.table(), first -> new ArrayList<>());
        table.add(rule);
        table.sort(HIGHEST_FIRST);
    }

    void remove(Place place) {
        flowMods++;
        drop(place);
    }

    void putGroup(GroupDescription group) {
        version++;
        groups.put(group.givenGroupId(), group);
    }

    /** The rules that name the group go with it. */
    void removeGroup(int id) {
        version++;
        groups.remove(id);
        dropAll(flow -> groupsOf(flow.treatment()).contains(id));
    }

    void addMeter(long id) {
        version++;
        meters.add(id);
    }

    /** The rules that name the meter go with it. */
    void removeMeter(long id) {
        version++;
        meters.remove(id);
        dropAll(flow -> Objects.equals(meterOf(flow), id));
    }

    public void loseEverything() {
        version++;
        rules.clear();
        tables.clear();
        groups.clear();
        meters.clear();
    }

    /** Takes a bucket out of one of the groups, if there are any. */
    public void loseABucket(Random random) {
        if (!groups.isEmpty()) {
            GroupDescription group = List.copyOf(groups.values()).get(random.nextInt(groups.size()));
            List<GroupBucket> buckets = group.buckets().buckets();
            putGroup(
                    withBuckets(group, new GroupBuckets(buckets.stream().skip(1).toList())));
        }
    }

    static GroupDescription withBuckets(GroupDescription group, GroupBuckets buckets) {
        return new DefaultGroupDescription(
                group.deviceId(), group.type(), buckets, group.appCookie(), group.givenGroupId(), group.appId());
    }

    private void dropAll(Predicate<FlowRule> which) {
        rules.entrySet().stream()
                .filter(each -> which.test(each.getValue().flow))
                .map(Map.Entry::getKey)
                .toList()
                .forEach(this::drop);
    }

    private void drop(Place place) {
        Rule rule = rules.remove(place);
        if (rule != null) {
            version++;
            table(place.table()).remove(rule);
        }
    }

    private static List<Integer> groupsOf(TrafficTreatment treatment) {
        return treatment.allInstructions().stream()
                .filter(GroupInstruction.class::isInstance)
                .map(named -> ((GroupInstruction) named).groupId().id())
                .toList();
    }

    private static @Nullable Long meterOf(FlowRule flow) {
        Instructions.MeterInstruction metered = flow.treatment().metered();
        return metered == null ? null : metered.meterId().id();
    }
}
