package org.pimfabric.router.membership;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.OifView;

/** Who wants which groups and sources on each interface of one address family: RFC 7761's local_receiver macros. */
public final class Membership {
    /** Hears of each real change, once every set is up to date. */
    public interface Listener {
        /** With a source, its include or exclude set has changed; without, the group's own set has. */
        void changed(Address group, @Nullable Address source);
    }

    /** One interface's querier, and the groups that have an {@link Interest} there. */
    private static final class Link {
        final Querier querier;
        final Set<Address> groups = new LinkedHashSet<>();

        Link(Querier querier) {
            this.querier = querier;
        }
    }

    private final Context context;
    private final Transmitter transmitter;
    private final Listener listener;
    private final Map<Interface, Link> links = new LinkedHashMap<>();
    private final NavigableMap<Address, Group> groups = new TreeMap<>();
    private Map<String, List<StaticJoin>> requested = Map.of();

    public Membership(Context context, Transmitter transmitter, Listener listener) {
        this.context = context;
        this.transmitter = transmitter;
        this.listener = listener;
    }

    public void interfaceUp(Interface on) {
        Link link = new Link(new Querier(context, transmitter, on));
        links.put(on, link);
        link.querier.start();
        configure(link, staticJoinsOn(on), link.querier.isEnabled(), "a static join");
    }

    public void interfaceDown(Interface on) {
        Link link = links.get(on);
        if (link != null) {
            link.querier.stop();
            configure(link, List.of(), false, "the interface went down");
            links.remove(on);
        }
    }

    public void reconfigure() {
        groups.values().forEach(group -> group.classify(context));
        links.forEach((on, link) -> {
            link.querier.reconfigure();
            configure(link, staticJoinsOn(on), link.querier.isEnabled(), "the configuration changed");
        });
    }

    /** Replaces the joins that other software has asked for, by interface name. They count as static joins. */
    public void request(Map<String, List<StaticJoin>> joins) {
        Map<String, List<StaticJoin>> before = requested;
        requested = Map.copyOf(joins);
        links.forEach((on, link) -> {
            if (!Objects.equals(before.get(on.name()), joins.get(on.name()))) {
                configure(link, staticJoinsOn(on), true, "another application changed its sinks");
            }
        });
    }

    public void receive(Interface on, IpPacket packet, MembershipMessage message) {
        Link link = links.get(on);
        if (link == null) {
            return;
        }
        String refusal = Admission.refusal(link.querier, packet, message);
        if (refusal != null) {
            context.counters().dropped(on, refusal);
        } else if (message instanceof Query) {
            receiveQuery(link.querier, packet.source(), (Query) message);
        } else {
            String cause = "an " + message.version().label(on.family())
                    + (message instanceof Leave ? " leave" : " report") + " from " + packet.source();
            recordsOf(on, message)
                    .forEach(record -> receiveRecord(link, message.version(), record, packet.source(), cause));
        }
    }

    /** Forgets what hosts have said of a group, or of every group, and asks them again. */
    public void clear(@Nullable Address group) {
        for (Link link : links.values()) {
            List<Address> cleared = new ArrayList<>(link.groups);
            cleared.removeIf(each -> group != null && !each.equals(group));
            for (Address each : cleared) {
                Interest interest = open(link, each);
                interest.forgetHosts();
                requireNonNull(groups.get(each)).publishAll(interest, "an operator cleared it");
            }
            if (group == null || !cleared.isEmpty()) {
                link.querier.solicit(group);
            }
        }
    }

    /** Hosts may have joined or left unheard: asks them all again, and drops those that do not answer. */
    public void catchUp(Interface on) {
        Link link = links.get(on);
        if (link != null && link.querier.isEnabled()) {
            long time = link.querier.callTheRoll();
            for (Address group : link.groups) {
                Interest interest = requireNonNull(find(on, group));
                interest.lowerTimers(List.of(), time);
                interest.lowerTimers(List.copyOf(interest.sources()), time);
            }
        }
    }

    /** Returns where local_receiver_include(*,G,I) holds. */
    public InterfaceSet include(Address group) {
        Group state = groups.get(group);
        return state == null ? InterfaceSet.EMPTY : state.include();
    }

    /** Returns where local_receiver_include(S,G,I) holds. */
    public InterfaceSet include(Address source, Address group) {
        Group state = groups.get(group);
        return state == null ? InterfaceSet.EMPTY : state.include(source);
    }

    /** Returns where local_receiver_exclude(S,G,I) holds. */
    public InterfaceSet exclude(Address source, Address group) {
        Group state = groups.get(group);
        return state == null ? InterfaceSet.EMPTY : state.exclude(source);
    }

    /** Returns a snapshot of the sources that are included or excluded anywhere. */
    public Collection<Address> sourcesOf(Address group) {
        Group state = groups.get(group);
        return state == null ? List.of() : state.sources();
    }

    /** Returns a snapshot of the groups that have state on an interface. */
    public Collection<Address> groupsOn(Interface on) {
        Link link = links.get(on);
        return link == null ? List.of() : List.copyOf(link.groups);
    }

    /** Returns a live view of the groups that anyone has asked for, with or without effect. */
    public NavigableSet<Address> groups() {
        return Collections.unmodifiableNavigableSet(groups.navigableKeySet());
    }

    /** Returns null where the protocol is turned off. */
    public @Nullable Address querier(Interface on) {
        Link link = links.get(on);
        return link == null || !link.querier.isEnabled() ? null : link.querier.address();
    }

    /** An interface has several rows where several kinds of request stand side by side. */
    public List<MembershipView> view(Address group) {
        List<MembershipView> views = new ArrayList<>();
        Group state = groups.get(group);
        if (state != null) {
            state.states().forEach(interest -> interest.addViewsTo(views));
        }
        return views;
    }

    public OifView.Reason reason(Interface on, @Nullable Address source, Address group) {
        Interest interest = find(on, group);
        return interest != null && interest.isStatic(source) ? OifView.Reason.STATIC_JOIN : OifView.Reason.MEMBER;
    }

    public long uptime(Interface on, Address group) {
        Interest interest = find(on, group);
        return interest == null ? 0 : interest.uptime();
    }

    /** Returns the time until a membership lapses unless it is reported again; null for a static one. */
    public @Nullable Long expires(Interface on, @Nullable Address source, Address group) {
        Interest interest = find(on, group);
        return interest == null ? null : interest.expires(source);
    }

    Listener listener() {
        return listener;
    }

    Context context() {
        return context;
    }

    void remove(Group group, Interface on) {
        group.remove(on);
        requireNonNull(links.get(on)).groups.remove(group.address());
        if (group.isEmpty()) {
            groups.remove(group.address());
        }
    }

    private List<StaticJoin> staticJoinsOn(Interface on) {
        List<StaticJoin> joins = new ArrayList<>(on.config().staticJoins());
        joins.addAll(requested.getOrDefault(on.name(), List.of()));
        return joins;
    }

    private void configure(Link link, List<StaticJoin> staticJoins, boolean keepHosts, String cause) {
        Map<Address, List<StaticJoin>> joins = staticJoins.stream()
                .filter(join -> join.group().family() == context.family()
                        && join.group().isRoutableGroup())
                .collect(Collectors.groupingBy(StaticJoin::group, TreeMap::new, Collectors.toList()));
        joins.keySet().forEach(group -> open(link, group));
        for (Address group : List.copyOf(link.groups)) {
            Interest interest = open(link, group);
            interest.setStaticJoins(joins.getOrDefault(group, List.of()));
            if (!keepHosts) {
                interest.forgetHosts();
            }
            requireNonNull(groups.get(group)).publishAll(interest, cause);
        }
    }

    private void receiveQuery(Querier querier, Address sender, Query query) {
        querier.heard(sender, query);
        Interest interest = find(querier.on(), query.group());
        if (interest != null && !query.suppress()) {
            // Never below the Last Member Query Time (6.6.1), nor below the time that the query gives hosts (RFC 2236
            // 3).
            long time = Math.max(querier.lastMemberQueryTime(), querier.robustness() * query.maxResponseMillis());
            if (interest.lowerTimers(query.sources(), time) && querier.isQuerier()) {
                // The query is not the querier's, and may have been sent so that no host hears it.
                querier.solicit(query.group());
            }
        }
    }

    /** RFC 9776 7.3.2: an older host's messages are translated. */
    private List<GroupRecord> recordsOf(Interface on, MembershipMessage message) {
        if (message instanceof OlderReport) {
            return List.of(GroupRecord.of(RecordType.IS_EX, ((OlderReport) message).group()));
        }
        if (message instanceof Leave) {
            return List.of(GroupRecord.of(RecordType.TO_IN, ((Leave) message).group()));
        }
        Report report = (Report) message;
        if (report.ignoredRecords() > 0) {
            context.counters().dropped(on, "membership-bad-record");
        }
        return report.records();
    }

    private void receiveRecord(Link link, Version version, GroupRecord record, Address reporter, String cause) {
        if (!record.group().isRoutableGroup()) {
            return;
        }
        Set<Address> sources = new TreeSet<>(record.sources());
        if (sources.removeIf(source -> !source.isUnicast())) {
            context.counters().dropped(link.querier.on(), "membership-bad-record");
        }
        open(link, record.group()).receive(version, record.type(), sources, reporter, cause);
    }

    private @Nullable Interest find(Interface on, Address group) {
        Group state = groups.get(group);
        return state == null ? null : state.get(on);
    }

    /** Finds or makes an interest. One that is still empty when it is next published is removed again. */
    private Interest open(Link link, Address address) {
        Group group = groups.get(address);
        if (group == null) {
            group = new Group(this, address);
            group.classify(context);
            groups.put(address, group);
        }
        Interest interest = group.get(link.querier.on());
        if (interest == null) {
            interest = new Interest(group, link.querier);
            group.add(link.querier.on(), interest);
            link.groups.add(group.address());
        }
        return interest;
    }
}
