package org.pimfabric.router.membership;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.MembershipView;

/** What is wanted of one group on one interface, by hosts and by configuration, and how much of that has effect. */
final class Interest {
    private final Group group;
    private final Querier querier;
    private final long since;
    private @Nullable SourceFilter hosts;

    /**
     * Requests for an SSM group that name no source. They are kept apart so that they cannot disturb the hosts that do
     * (RFC 4604 3.1), and kept at all for SSM mapping and for the operator to see.
     */
    private @Nullable SourceFilter sourceless;

    /** How much of the membership limits the hosts' state takes. Static joins take none. */
    private int charged;

    private boolean staticAnySource;
    private Set<Address> staticSources = Set.of();

    Interest(Group group, Querier querier) {
        this.group = group;
        this.querier = querier;
        this.since = querier.timers().now();
    }

    Address group() {
        return group.address();
    }

    Querier querier() {
        return querier;
    }

    Interface on() {
        return querier.on();
    }

    long uptime() {
        return querier.timers().now() - since;
    }

    boolean isEmpty() {
        return hosts == null && sourceless == null && !staticAnySource && staticSources.isEmpty();
    }

    /** RFC 7761 4.1.5: local_receiver_include(*,G,I). */
    boolean includesAnySource() {
        return !group.isSsm() && isServed(null, staticAnySource, hostsWantAnySource());
    }

    /** RFC 7761 4.1.5: local_receiver_include(S,G,I). */
    boolean includes(Address source) {
        boolean mapped = group.mappedSources().contains(source);
        return isServed(
                source,
                staticSources.contains(source) || (mapped && staticAnySource),
                (hosts != null && hosts.requested().contains(source)) || (mapped && hostsWantAnySource()));
    }

    /** RFC 7761 4.1.5: local_receiver_exclude(S,G,I). */
    boolean excludes(Address source) {
        return hosts != null
                && hosts.excludes(source)
                && sourceless == null
                && !staticAnySource
                && includesAnySource()
                && !includes(source)
                && whyBarred(source, false) == null;
    }

    boolean isStatic(@Nullable Address source) {
        if (source != null && staticSources.contains(source)) {
            return true;
        }
        return staticAnySource
                && (source == null || !group.isSsm() || group.mappedSources().contains(source));
    }

    /** Returns when a source, or the request for every source, lapses; null if it does not. */
    @Nullable
    Long expires(@Nullable Address source) {
        long left = sourceless == null ? 0 : sourceless.groupTimer();
        if (hosts != null) {
            left = Math.max(left, source == null ? hosts.groupTimer() : hosts.lifetime(source));
        }
        return left == 0 || isStatic(source) ? null : left;
    }

    /** Returns a fresh set of every source that is named here, for whatever reason. */
    Set<Address> sources() {
        Set<Address> all = new TreeSet<>(staticSources);
        all.addAll(mappedSources());
        if (hosts != null) {
            hosts.addSourcesTo(all);
        }
        return all;
    }

    void receive(Version version, RecordType type, Set<Address> listed, Address reporter, String cause) {
        if (!fit(type, listed)) {
            publish(Set.of(), cause);
            return;
        }
        boolean toExclude = isExclude(type);
        Set<Address> touched = new TreeSet<>(listed);
        touched.addAll(group.mappedSources());
        if (toExclude && group.isSsm()) {
            receiveSourceless(version, reporter, cause);
        } else if (version == Version.V3 || !group.isSsm()) {
            if (hosts == null) {
                hosts = new SourceFilter(this);
            }
            touched.addAll(hosts.receive(version, type, listed, reporter));
        }
        if (type == RecordType.TO_IN && sourceless != null) {
            if (group.isSsm() && group.mappedSources().isEmpty()) {
                // RFC 4604 3.7: no query for a request that had no effect.
                sourceless.stop();
                sourceless = null;
            } else {
                sourceless.receive(version, type, Set.of(), reporter);
            }
        }

        publish(touched, cause);
    }

    private void receiveSourceless(Version version, Address reporter, String cause) {
        boolean first = sourceless == null;
        if (sourceless == null) {
            sourceless = new SourceFilter(this);
        }
        sourceless.receive(version, RecordType.IS_EX, Set.of(), reporter);
        if (first && group.mappedSources().isEmpty()) {
            group.record(on(), null, "a request for an SSM group without a source is ignored", cause);
        }
    }

    /** RFC 9776 6.6.1. Returns whether any timer was longer. */
    boolean lowerTimers(List<Address> queried, long time) {
        boolean lowered = false;
        for (SourceFilter filter : filters()) {
            if (queried.isEmpty()) {
                lowered |= filter.lowerGroupTimer(time);
            }
            for (Address source : queried) {
                lowered |= filter.lowerSourceTimer(source, time);
            }
        }
        return lowered;
    }

    /** Like {@link #setStaticJoins}, this takes effect with the next {@link Group#publishAll}. */
    void forgetHosts() {
        filters().forEach(SourceFilter::stop);
        hosts = null;
        sourceless = null;
        settleCharge();
    }

    void setStaticJoins(List<StaticJoin> joins) {
        staticAnySource = joins.stream().anyMatch(join -> join.source() == null);
        staticSources = Set.copyOf(
                joins.stream().map(StaticJoin::source).filter(Objects::nonNull).collect(Collectors.toList()));
    }

    void addViewsTo(List<MembershipView> views) {
        for (SourceFilter filter : filters()) {
            if (filter.isExcludeMode()) {
                List<Address> excluded = sources().stream()
                        .filter(source ->
                                filter.excludes(source) && !filter.requested().contains(source))
                        .collect(Collectors.toList());
                addAnySourceViews(
                        views,
                        hostView(filter).hosts(filter.hosts.wanting(List.of())).expires(filter.groupTimer()),
                        excluded,
                        true);
            }
            if (!filter.requested().isEmpty()) {
                long expires = filter.requested().stream()
                        .mapToLong(filter::lifetime)
                        .max()
                        .orElseThrow();
                addSourceViews(
                        views,
                        hostView(filter)
                                .hosts(filter.hosts.wanting(filter.requested()))
                                .expires(expires),
                        filter.requested(),
                        true);
            }
        }
        if (staticAnySource) {
            addAnySourceViews(views, staticView(), List.of(), false);
        }
        addSourceViews(views, staticView(), new TreeSet<>(staticSources), false);
    }

    private void addAnySourceViews(
            List<MembershipView> views, MembershipView.Builder view, List<Address> excluded, boolean reported) {
        if (!group.mappedSources().isEmpty()) {
            addSourceViews(views, view.origin(MembershipView.Origin.SSM_MAPPING), group.mappedSources(), reported);
            return;
        }
        boolean needsSource = group.isSsm() && whyBarred(null, false) == null;
        views.add(view.anySource(true)
                .sources(List.copyOf(excluded))
                .ignoredBecause(
                        needsSource
                                ? "the group is in the SSM range, and the request names no source"
                                : whyBarred(null, reported))
                .build());
    }

    /** Sources that the policy bars have a row of their own for each reason. */
    private void addSourceViews(
            List<MembershipView> views, MembershipView.Builder view, Collection<Address> sources, boolean reported) {
        Map<Optional<String>, List<Address>> byReason = sources.stream()
                .collect(Collectors.groupingBy(
                        source -> Optional.ofNullable(whyBarred(source, reported)),
                        LinkedHashMap::new,
                        Collectors.toList()));
        byReason.forEach((reason, some) -> views.add(view.sources(List.copyOf(some))
                .ignoredBecause(reason.orElse(null))
                .build()));
    }

    private MembershipView.Builder hostView(SourceFilter filter) {
        return staticView()
                .origin(MembershipView.Origin.HOST)
                .version(filter.compatibility().number(on().family()))
                .lastReporter(filter.lastReporter());
    }

    private MembershipView.Builder staticView() {
        return MembershipView.builder()
                .interfaceName(on().name())
                .group(group())
                .anySource(false)
                .hosts(List.of())
                .origin(MembershipView.Origin.STATIC)
                .version(0)
                .uptime(uptime());
    }

    private boolean isServed(@Nullable Address source, boolean configured, boolean reported) {
        return (configured || reported) && whyBarred(source, !configured) == null;
    }

    private @Nullable String whyBarred(@Nullable Address source, boolean reported) {
        return group.context().policy().whyBarred(on(), source, group(), reported);
    }

    void publish(Set<Address> touched, String cause) {
        hosts = unlessEmpty(hosts);
        sourceless = unlessEmpty(sourceless);
        settleCharge();
        group.publish(this, touched, cause);
    }

    /**
     * Has the gate charge for what a record would add, and takes out the new sources that there is no room for. Returns
     * whether the rest may be used. {@link #settleCharge} gives back what the record then turns out not to need.
     */
    private boolean fit(RecordType type, Set<Address> listed) {
        boolean toExclude = isExclude(type);
        if (toExclude && !chargeUpTo(1)) {
            return false;
        }
        boolean addsSources =
                toExclude ? !group.isSsm() : type != RecordType.BLOCK || (hosts != null && hosts.isExcludeMode());
        if (addsSources) {
            int known = hosts == null ? 0 : hosts.size();
            List<Address> added = listed.stream()
                    .filter(source -> hosts == null || !hosts.knows(source))
                    .collect(Collectors.toList());
            if (!chargeUpTo(known + added.size())) {
                chargeUpTo(charged + gate().room(LimitView.Kind.MEMBERSHIPS, on()));
                added.subList(charged - known, added.size()).forEach(listed::remove);
            }
        }
        return true;
    }

    private boolean chargeUpTo(int due) {
        if (due > charged && gate().admits(LimitView.Kind.MEMBERSHIPS, on(), due - charged)) {
            charged = due;
        }
        return charged >= due;
    }

    private void settleCharge() {
        int due = hosts != null ? Math.max(1, hosts.size()) : sourceless != null ? 1 : 0;
        if (due != charged) {
            gate().release(LimitView.Kind.MEMBERSHIPS, on(), charged - due);
            charged = due;
        }
    }

    private Gate gate() {
        return group.context().gate();
    }

    private static @Nullable SourceFilter unlessEmpty(@Nullable SourceFilter filter) {
        if (filter != null && filter.isEmpty()) {
            filter.stop();
            return null;
        }
        return filter;
    }

    private static boolean isExclude(RecordType type) {
        return type == RecordType.IS_EX || type == RecordType.TO_EX;
    }

    private List<SourceFilter> filters() {
        return Stream.of(hosts, sourceless).filter(Objects::nonNull).collect(Collectors.toList());
    }

    private boolean hostsWantAnySource() {
        return sourceless != null || (hosts != null && hosts.isExcludeMode());
    }

    private List<Address> mappedSources() {
        return staticAnySource || hostsWantAnySource() ? group.mappedSources() : List.of();
    }
}
