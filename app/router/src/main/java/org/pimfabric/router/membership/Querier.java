package org.pimfabric.router.membership;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.config.MembershipConfig;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.view.EventView;

/** RFC 9776 6.6.2 and 8: the querier election on one interface, the general queries, and the intervals in force. */
final class Querier {
    private static final long WARNING_INTERVAL = 300_000;
    /** For the first query after a restart, while streams run that we must learn the members of again. */
    private static final long RESUMING_RESPONSE_INTERVAL = 1_000;

    private final Context context;
    private final Transmitter transmitter;
    private final Interface on;
    private final Timer generalQuery;
    private final Timer otherQuerierPresent;
    private final RollCall rollCall;
    private MembershipConfig config;
    private int startupQueriesLeft;
    private long unheardHostsUntil = Long.MIN_VALUE;
    private long nextWarning = Long.MIN_VALUE;

    /** The querier while it is another router, with when it last spoke and what it said. */
    private @Nullable Address other;

    private long otherHeardAt;
    private int adoptedRobustness;
    private long adoptedInterval;

    Querier(Context context, Transmitter transmitter, Interface on) {
        this.context = context;
        this.transmitter = transmitter;
        this.on = on;
        this.config = on.config().membership();
        this.generalQuery = context.timers().create(this::sendPeriodicQuery);
        this.otherQuerierPresent = on.clock().create(this::takeOver);
        this.rollCall = new RollCall(on.clock(), this::sendGeneralQuery);
    }

    void start() {
        if (config.enabled()) {
            startupQueriesLeft = robustness();
            generalQuery.set(0);
            awaitHosts(context.isResuming() ? 2 * RESUMING_RESPONSE_INTERVAL : 0);
        }
    }

    void stop() {
        generalQuery.cancel();
        otherQuerierPresent.cancel();
        rollCall.cancel();
        forgetOther();
    }

    /** Starts afresh if the settings have changed, so that hosts learn the new version and intervals at once. */
    void reconfigure() {
        if (!config.equals(on.config().membership())) {
            config = on.config().membership();
            if (isQuerier() || !config.enabled()) {
                stop();
                start();
            }
        }
    }

    Interface on() {
        return on;
    }

    Timers timers() {
        return on.clock();
    }

    Gate gate() {
        return context.gate();
    }

    /** Not while hosts that we have lost track of are still to answer. */
    boolean leavesAtOnce() {
        return config.immediateLeave() && timers().now() >= unheardHostsUntil;
    }

    private long awaitHosts(long time) {
        unheardHostsUntil = Math.max(unheardHostsUntil, timers().now() + time);
        return time;
    }

    boolean isEnabled() {
        return config.enabled();
    }

    boolean isQuerier() {
        return other == null;
    }

    Address address() {
        return other == null ? on.address() : other;
    }

    Version version() {
        return Version.of(on.family(), on.family() == Family.IPV4 ? config.igmpVersion() : config.mldVersion());
    }

    /** Also the Startup Query Count and the Last Member Query Count. */
    int robustness() {
        return adoptedRobustness != 0 ? adoptedRobustness : config.robustness();
    }

    long groupMembershipInterval() {
        return robustness() * queryInterval() + 2 * queryResponseInterval();
    }

    long olderHostPresentInterval() {
        return robustness() * queryInterval() + queryResponseInterval();
    }

    long lastMemberQueryInterval() {
        return config.lastMemberQueryInterval();
    }

    long lastMemberQueryTime() {
        return robustness() * lastMemberQueryInterval();
    }

    private long queryInterval() {
        return adoptedInterval != 0 ? adoptedInterval : config.queryInterval();
    }

    private long queryResponseInterval() {
        return version() == Version.V1 ? Query.V1_MAX_RESPONSE_MILLIS : config.queryResponseInterval();
    }

    void heard(Address sender, Query query) {
        warnOfOtherVersion(sender, query);
        // In IGMP only a general query elects (6.6.2); in MLD any does (RFC 9777 7.6.2).
        if (!isLower(sender, on.address()) || (on.family() == Family.IPV4 && !query.isGeneral())) {
            return;
        }
        // A third router's start-up queries hold us back too, but it is not the querier while a lower one is speaking.
        if (other == null || !isLower(other, sender) || context.now() - otherHeardAt > queryInterval()) {
            if (!sender.equals(other)) {
                record("the querier is " + sender, "a query from an address lower than ours");
            }
            other = sender;
            otherHeardAt = context.now();
            adoptedRobustness = query.robustness();
            adoptedInterval = query.queryIntervalMillis();
        }
        generalQuery.cancel();
        startupQueriesLeft = 0;
        otherQuerierPresent.set(robustness() * queryInterval() + queryResponseInterval() / 2);
    }

    /** Has hosts report a group, or every group, without making other routers doubt what they know. */
    void solicit(@Nullable Address group) {
        if (!config.enabled()) {
            return;
        }
        if (group == null || version() == Version.V1) {
            sendGeneralQuery(awaitHosts(queryResponseInterval()));
        } else {
            send(group, List.of(), awaitHosts(lastMemberQueryInterval()), true);
        }
    }

    /** Asks for every group, querier or not. Returns the time within which each member will have answered. */
    long callTheRoll() {
        return awaitHosts(rollCall.start(queryResponseInterval(), version() == Version.V1));
    }

    /** Sends Q(G). Older versions have no S flag, and instead stop asking once a host has answered. */
    void sendGroupQuery(Address group, boolean suppress) {
        if (version() == Version.V3 || (version() == Version.V2 && !suppress)) {
            send(group, List.of(), lastMemberQueryInterval(), suppress);
        }
    }

    /** Sends Q(G,A) in as many messages as the MTU calls for, which is none for no sources. */
    void sendSourceQuery(Address group, List<Address> sources, boolean suppress) {
        int most = Math.max(1, Query.maxSources(on.family(), on.config().mtu()));
        for (int from = 0; from < sources.size() && version() == Version.V3; from += most) {
            send(
                    group,
                    sources.subList(from, Math.min(sources.size(), from + most)),
                    lastMemberQueryInterval(),
                    suppress);
        }
    }

    private void sendPeriodicQuery() {
        boolean hurry = context.isResuming() && startupQueriesLeft == robustness();
        startupQueriesLeft = Math.max(0, startupQueriesLeft - 1);
        generalQuery.set(startupQueriesLeft > 0 ? queryInterval() / 4 : queryInterval());
        sendGeneralQuery(
                hurry ? Math.min(RESUMING_RESPONSE_INTERVAL, queryResponseInterval()) : queryResponseInterval());
    }

    private void sendGeneralQuery(long maxResponse) {
        send(on.family().unspecified(), List.of(), maxResponse, false);
    }

    private void send(Address group, List<Address> sources, long maxResponse, boolean suppress) {
        transmitter.sendMembership(
                on,
                version() == Version.V3
                        ? Query.of(group, sources, maxResponse, suppress, robustness(), queryInterval())
                        : Query.older(version(), group, maxResponse));
    }

    private void takeOver() {
        record("the querier is " + on.address(), other + " stopped querying");
        forgetOther();
        sendPeriodicQuery();
    }

    private void forgetOther() {
        other = null;
        adoptedRobustness = 0;
        adoptedInterval = 0;
    }

    /** RFC 9776 7.3.1: the routers of a link must be configured to the oldest version among them. */
    private void warnOfOtherVersion(Address sender, Query query) {
        if (query.version() != version() && context.now() >= nextWarning) {
            nextWarning = context.now() + WARNING_INTERVAL;
            record(
                    sender + " queries in " + query.version().label(on.family()) + " and we in "
                            + version().label(on.family()),
                    "the routers on this link are not configured to the same version");
        }
    }

    /** RFC 9777 7.6.2 compares only the interface identifiers, which are the last 64 bits. */
    private static boolean isLower(Address one, Address another) {
        int end = one.family().bytes();
        int start = Math.max(0, end - Long.BYTES);
        return Arrays.compareUnsigned(one.toBytes(), start, end, another.toBytes(), start, end) < 0;
    }

    private void record(String change, String cause) {
        context.journal().record(EventView.Kind.QUERIER, on, null, null, change, cause);
    }
}
