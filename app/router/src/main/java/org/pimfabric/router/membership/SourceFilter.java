package org.pimfabric.router.membership;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.core.Timer;

/** RFC 9776 6.2 to 6.6 and 7.3.2: the record of one group on one interface. It starts and ends as INCLUDE({}). */
final class SourceFilter {
    private static final long LONG_AGO = Long.MIN_VALUE;

    final Hosts hosts;
    private final Interest owner;

    /** Present, and running, exactly while the filter mode is EXCLUDE. */
    private @Nullable Timer groupTimer;

    /** The source records. A timer that is not running is the RFC's timer of zero, and marks an excluded source. */
    private Map<Address, Timer> sources = Map.of();

    /**
     * In EXCLUDE mode, the sources that a host has asked for by name. The RFC's list X cannot tell: it also holds
     * sources on their way to being blocked, and every other host's IS_EX empties it. PIM needs to know, because a
     * named source is joined even where the group has no RP (RFC 7761 4.1.5).
     */
    private Map<Address, Timer> named = Map.of();

    /** How many sources are in either map. */
    private int size;

    /**
     * After a TO_IN has put every source in doubt, the few whose timers have been set since. The next TO_IN need look at no
     * others. Null while any source may have a long timer.
     */
    private @Nullable Set<Address> reportedSinceQuery;

    private @Nullable SpecificQueries queries;
    private long v1HostPresentUntil = LONG_AGO;
    private long v2HostPresentUntil = LONG_AGO;
    private @Nullable Address lastReporter;

    /** The last host to give anything up, and until when a timer that expires is taken to be its doing. */
    private @Nullable Address lastLeaver;

    private long leavingUntil = LONG_AGO;
    private boolean leftAtOnce;

    SourceFilter(Interest owner) {
        this.owner = owner;
        this.hosts = new Hosts(owner.querier());
    }

    boolean isExcludeMode() {
        return groupTimer != null;
    }

    boolean isEmpty() {
        return !isExcludeMode() && sources.isEmpty();
    }

    /** Returns the sources that hosts have asked for by name. */
    Set<Address> requested() {
        return (isExcludeMode() ? named : sources).keySet();
    }

    boolean excludes(Address source) {
        Timer timer = sources.get(source);
        return timer != null && !timer.isRunning();
    }

    boolean knows(Address source) {
        return sources.containsKey(source) || named.containsKey(source);
    }

    int size() {
        return size;
    }

    void addSourcesTo(Set<Address> all) {
        all.addAll(sources.keySet());
        all.addAll(named.keySet());
    }

    long groupTimer() {
        return groupTimer == null ? 0 : groupTimer.remaining();
    }

    long sourceTimer(Address source) {
        Timer timer = sources.get(source);
        return timer == null ? 0 : timer.remaining();
    }

    /** Returns for how long a source will be forwarded if no host reports again. */
    long lifetime(Address source) {
        Timer byName = named.get(source);
        return Math.max(
                byName == null ? 0 : byName.remaining(),
                sources.containsKey(source) ? sourceTimer(source) : groupTimer());
    }

    @Nullable
    Address lastReporter() {
        return lastReporter;
    }

    /** RFC 9776 7.3.2: the Group Compatibility Mode. */
    Version compatibility() {
        long now = querier().timers().now();
        if (now < v1HostPresentUntil) {
            return Version.V1;
        }
        return now < v2HostPresentUntil ? Version.V2 : Version.V3;
    }

    /** Takes a group record, or what an older host's message translates to. Returns the sources that it has deleted. */
    List<Address> receive(Version version, RecordType type, Set<Address> listed, Address reporter) {
        long olderHostPresentUntil = querier().timers().now() + querier().olderHostPresentInterval();
        if (version == Version.V1) {
            v1HostPresentUntil = olderHostPresentUntil;
        } else if (version == Version.V2 && type == RecordType.IS_EX) {
            v2HostPresentUntil = olderHostPresentUntil;
        }
        Version mode = compatibility();
        List<Address> deleted = List.of();
        switch (type) {
            case IS_IN:
            case ALLOW:
                allow(listed);
                break;
            case TO_IN:
                if (mode != Version.V1) {
                    allow(listed);
                    queryAllBut(listed);
                }
                break;
            case BLOCK:
                if (mode == Version.V3) {
                    block(listed);
                }
                break;
            case IS_EX:
                deleted = exclude(listed, querier().groupMembershipInterval());
                break;
            case TO_EX:
                Set<Address> unwanted = mode == Version.V3 ? listed : Set.of();
                deleted = exclude(unwanted, groupTimer());
                sendQueries(false, unwanted);
                break;
        }
        if (type == RecordType.IS_EX || type == RecordType.TO_EX || (type != RecordType.BLOCK && !listed.isEmpty())) {
            lastReporter = reporter;
        }
        if (type == RecordType.BLOCK || type == RecordType.TO_IN || type == RecordType.TO_EX) {
            lastLeaver = reporter;
            leftAtOnce = false;
            leavingUntil = querier().timers().now() + 2 * querier().lastMemberQueryTime();
        }
        List<Address> givenUp = hosts.receive(reporter, type, listed);
        // Older hosts keep quiet when another has reported, so some of them may be unknown.
        if (mode == Version.V3 && querier().leavesAtOnce()) {
            givenUp.stream().filter(hosts::nobodyWants).forEach(this::endAtOnce);
        }
        return deleted;
    }

    private void endAtOnce(Address source) {
        if (source.isUnspecified() ? lowerGroupTimer(0) : lowerSourceTimer(source, 0)) {
            leftAtOnce = true;
        }
    }

    /** RFC 9776 6.6.1: a specific query without the S flag has been sent or heard. */
    boolean lowerGroupTimer(long time) {
        return lower(groupTimer, time);
    }

    boolean lowerSourceTimer(Address source, long time) {
        boolean lowered = lower(sources.get(source), time);
        return lower(named.get(source), time) || lowered;
    }

    void queriesSent() {
        queries = null;
    }

    void stop() {
        hosts.clear();
        sources.values().forEach(Timer::cancel);
        named.values().forEach(Timer::cancel);
        if (groupTimer != null) {
            groupTimer.cancel();
        }
        if (queries != null) {
            queries.cancel();
        }
    }

    /** INCLUDE(A+B) or EXCLUDE(X+B,Y-B); (B)=GMI. */
    private void allow(Set<Address> wanted) {
        long interval = querier().groupMembershipInterval();
        for (Address source : wanted) {
            setTimer(source, interval);
            if (isExcludeMode()) {
                name(source, interval);
            }
        }
    }

    /** INCLUDE(A), Q(G,A*B); or EXCLUDE(X+(B-Y),Y), (B-X-Y)=Group Timer, Q(G,B-Y). */
    private void block(Set<Address> unwanted) {
        if (isExcludeMode()) {
            addMissing(unwanted, groupTimer());
        }
        sendQueries(false, unwanted);
    }

    /** EXCLUDE(A*B,B-A), (B-A)=0; or EXCLUDE(B-Y,Y*B), (B-X-Y)=timeForNew. Group Timer=GMI, and the rest is deleted. */
    private List<Address> exclude(Set<Address> unwanted, long timeForNew) {
        if (groupTimer == null) {
            sources.forEach((source, timer) -> name(source, timer.remaining()));
            unwanted.forEach(this::recordOf);
            groupTimer = querier().timers().create(this::groupTimerExpired);
        } else {
            addMissing(unwanted, timeForNew);
        }
        groupTimer.set(querier().groupMembershipInterval());
        List<Address> rest = allBut(sources.keySet(), unwanted);
        rest.forEach(this::delete);
        return rest;
    }

    private void addMissing(Set<Address> listed, long time) {
        for (Address source : listed) {
            if (!sources.containsKey(source)) {
                setTimer(source, time);
            }
        }
    }

    /** Q(G,A-B); or Q(G,X-B) and Q(G). */
    private void queryAllBut(Set<Address> wanted) {
        if (querier().isQuerier()) {
            sendQueries(
                    isExcludeMode(),
                    allBut(reportedSinceQuery != null ? reportedSinceQuery : sources.keySet(), wanted));
            reportedSinceQuery = new TreeSet<>(wanted);
        }
    }

    /** RFC 9776 6.6.3: "Send Q(G)" and "Send Q(G,A)", which only the querier does, and not for excluded sources. */
    private void sendQueries(boolean forGroup, Collection<Address> doubted) {
        if (!querier().isQuerier()) {
            return;
        }
        long time = querier().lastMemberQueryTime();
        List<Address> asked =
                doubted.stream().filter(source -> sourceTimer(source) > time).collect(Collectors.toList());
        asked.forEach(source -> lowerSourceTimer(source, time));
        if (forGroup) {
            lowerGroupTimer(time);
        }
        if (forGroup || !asked.isEmpty()) {
            if (queries == null) {
                queries = new SpecificQueries(querier(), owner.group(), this);
            }
            queries.ask(forGroup, asked);
        }
    }

    /** RFC 9776 6.5: EXCLUDE(X,Y) becomes INCLUDE(X). */
    private void groupTimerExpired() {
        Set<Address> before = owner.sources();
        groupTimer = null;
        // A host that named a source has reported it since, or has missed the query that the group timer waited for.
        named.values().forEach(Timer::cancel);
        named = Map.of();
        size = sources.size();
        before.stream().filter(source -> sourceTimer(source) == 0).forEach(this::delete);
        owner.publish(before, causeOfExpiry());
    }

    /** RFC 9776 6.3: in EXCLUDE mode the record stays, and now excludes the source. */
    private void sourceTimerExpired(Address source) {
        if (!isExcludeMode()) {
            delete(source);
        }
        owner.publish(Set.of(source), causeOfExpiry());
    }

    private String causeOfExpiry() {
        return querier().timers().now() <= leavingUntil
                ? lastLeaver
                        + (leftAtOnce ? " left, and was the last host" : " left, and no other host answered the query")
                : "no host reported in time";
    }

    private void setTimer(Address source, long time) {
        recordOf(source).set(time);
        if (reportedSinceQuery != null) {
            reportedSinceQuery.add(source);
        }
    }

    private Timer recordOf(Address source) {
        Timer timer = sources.get(source);
        if (timer == null) {
            timer = querier().timers().create(() -> sourceTimerExpired(source));
            size += knows(source) ? 0 : 1;
            sources = SmallMaps.with(sources, source, timer);
        }
        return timer;
    }

    private void name(Address source, long time) {
        Timer timer = named.get(source);
        if (timer == null) {
            timer = querier().timers().create(() -> {
                named = SmallMaps.without(named, source);
                size -= knows(source) ? 0 : 1;
                owner.publish(Set.of(source), causeOfExpiry());
            });
            size += knows(source) ? 0 : 1;
            named = SmallMaps.with(named, source, timer);
        }
        timer.set(time);
    }

    private void delete(Address source) {
        Timer timer = sources.get(source);
        if (timer != null) {
            timer.cancel();
            sources = SmallMaps.without(sources, source);
            size -= knows(source) ? 0 : 1;
        }
        if (reportedSinceQuery != null) {
            reportedSinceQuery.remove(source);
        }
    }

    private static List<Address> allBut(Set<Address> all, Set<Address> listed) {
        return all.stream().filter(source -> !listed.contains(source)).collect(Collectors.toList());
    }

    /** Returns whether the timer was longer. */
    private static boolean lower(@Nullable Timer timer, long time) {
        if (timer == null || timer.remaining() <= time) {
            return false;
        }
        timer.set(time);
        return true;
    }

    private Querier querier() {
        return owner.querier();
    }
}
