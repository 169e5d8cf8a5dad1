package org.pimfabric.router.proxy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Transmitter;

/** RFC 9776 5 and RFC 9777 6: the host that the router is on one interface. */
final class Upstream {
    private static final long UNSOLICITED_REPORT_INTERVAL = 1_000;

    /** RFC 9776 9.1: past this many queried sources the whole group is reported, so that queries hold no more memory. */
    private static final int MOST_QUERIED_SOURCES = 64;

    private final Context context;
    private final Interface on;
    private final ReportSender sender;
    private final Map<Address, Subscription> subscriptions = new TreeMap<>();
    private final Set<Subscription> changed = new LinkedHashSet<>();
    private final Set<Subscription> toRepeat = new LinkedHashSet<>();

    /** The sources that queries have asked about; none for the whole group. */
    private final Map<Subscription, Set<Address>> queried = new LinkedHashMap<>();

    private final Timer repeat;
    private final Timer generalAnswer;
    private final Timer specificAnswer;

    Upstream(Context context, Transmitter transmitter, Interface on) {
        this.context = context;
        this.on = on;
        this.sender = new ReportSender(context, transmitter, on);
        this.repeat = context.timers().create(this::repeatChanges);
        this.generalAnswer = context.timers().create(this::reportEverything);
        this.specificAnswer = context.timers().create(this::answerSpecificQueries);
    }

    Collection<Address> groups() {
        return List.copyOf(subscriptions.keySet());
    }

    /** Follows a change in the demand for one source, or for any. */
    void follow(Demand demand, @Nullable Address source, Address group) {
        Subscription state = subscriptions.computeIfAbsent(group, Subscription::new);
        int robustness = on.config().membership().robustness();
        boolean isNews = state.setAnySource(demand.wantsAnySource(on, group), robustness);
        Set<Address> sources = source != null ? Set.of(source) : state.sources();
        if (source == null) {
            sources.addAll(demand.namedSources(group));
        }
        for (Address each : sources) {
            boolean named = demand.wantsByName(on, each, group);
            isNews |= state.setSource(each, named, !named && demand.excludes(on, each, group), robustness);
        }
        if (isNews) {
            changed.add(state);
        }
        forgetIfDone(state);
    }

    void reportChanges() {
        report(List.copyOf(changed));
        changed.clear();
    }

    void receive(Query query) {
        sender.heard(query);
        // An answer at the very end of the time allowed would come too late.
        long delay = context.between(0, query.maxResponseMillis() * 3 / 4);
        if (query.isGeneral()) {
            generalAnswer.decreaseTo(delay);
            return;
        }
        Subscription state = subscriptions.get(query.group());
        if (state == null) {
            return;
        }
        Set<Address> before = queried.get(state);
        Set<Address> sources = before != null ? before : new TreeSet<>();
        boolean wholeGroup = query.sources().isEmpty() || (before != null && before.isEmpty());
        sources.addAll(query.sources());
        if (wholeGroup || sources.size() > MOST_QUERIED_SOURCES) {
            sources.clear();
        }
        queried.put(state, sources);
        specificAnswer.decreaseTo(delay);
    }

    void reportEverything() {
        List<GroupRecord> records = new ArrayList<>();
        subscriptions.values().forEach(state -> state.answer(Set.of()).ifPresent(records::add));
        sender.send(records, this::isWanted);
    }

    /** Leaves every group, if the link can still carry that. */
    void stop(boolean linkIsUp) {
        List.of(repeat, generalAnswer, specificAnswer).forEach(Timer::cancel);
        if (linkIsUp) {
            sender.send(
                    subscriptions.keySet().stream()
                            .map(group -> GroupRecord.of(RecordType.TO_IN, group))
                            .collect(Collectors.toList()),
                    group -> false);
        }
    }

    private void repeatChanges() {
        List<Subscription> due = List.copyOf(toRepeat);
        toRepeat.clear();
        report(due);
    }

    private void report(List<Subscription> due) {
        List<GroupRecord> records = new ArrayList<>();
        for (Subscription state : due) {
            records.addAll(state.takeChanges());
            if (state.hasChangesToReport()) {
                toRepeat.add(state);
            }
            forgetIfDone(state);
        }
        if (!toRepeat.isEmpty() && !repeat.isRunning()) {
            repeat.set(context.between(1, UNSOLICITED_REPORT_INTERVAL));
        }
        sender.send(records, this::isWanted);
    }

    private void answerSpecificQueries() {
        List<GroupRecord> records = new ArrayList<>();
        queried.forEach((state, sources) -> state.answer(sources).ifPresent(records::add));
        queried.clear();
        sender.send(records, this::isWanted);
    }

    private boolean isWanted(Address group) {
        Subscription state = subscriptions.get(group);
        return state != null && state.isWanted();
    }

    private void forgetIfDone(Subscription state) {
        if (!state.isWanted() && !state.hasChangesToReport()) {
            subscriptions.remove(state.group, state);
        }
    }
}
