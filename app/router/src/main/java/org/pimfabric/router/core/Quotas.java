package org.pimfabric.router.core;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.LimitView.Kind;

/** The books of the {@link Gate}: how much of each limit is in use, and what it has refused. */
final class Quotas {
    private static final long JOURNAL_INTERVAL = 10_000;
    private static final int UNLIMITED = Integer.MAX_VALUE;
    private static final int ZONES_PER_INTERFACE = 256;
    private static final int ZONES = 2 * ZONES_PER_INTERFACE;

    /** One limit's books, for an interface or for the router. */
    private static final class Account {
        int used;
        long refused;
        long lastRefusal;
        long nextJournalEntry = Long.MIN_VALUE;
        long second;
    }

    private final Context context;
    private final Map<Kind, Account> totals = new EnumMap<>(Kind.class);

    /** By name, so that an interface cannot shed its charges by going down and up. */
    private final Map<String, Map<Kind, Account>> byInterface = new HashMap<>();

    Quotas(Context context) {
        this.context = context;
    }

    /** Books state that has come, or with a negative change gone, for an interface and for the router. */
    void charge(Kind kind, Interface on, int change) {
        chargeOnly(kind, null, change);
        chargeOnly(kind, on, change);
    }

    /** Books it for one interface alone, or for the router alone. */
    void chargeOnly(Kind kind, @Nullable Interface on, int change) {
        account(kind, on).used += change;
    }

    int used(Kind kind) {
        return account(kind, null).used;
    }

    /** Returns how much more an interface may have. */
    int room(Kind kind, Interface on) {
        return Math.max(0, Math.min(left(kind, on), left(kind, null)));
    }

    /** As {@link #room}, for state that the router has already counted. */
    int roomOn(Kind kind, Interface on) {
        return Math.max(0, left(kind, on));
    }

    /** Returns whether there is room for one more, and records the refusal if there is not. */
    boolean admits(Kind kind, Interface on) {
        boolean admitted = room(kind, on) > 0;
        if (!admitted) {
            refuse(kind, on);
        }
        return admitted;
    }

    /** Takes one from an interface's Registers of this second. */
    boolean admitsRegister(Interface on) {
        Account account = registersOn(on);
        boolean admitted = admits(Kind.REGISTERS, on);
        account.used += admitted ? 1 : 0;
        return admitted;
    }

    /** Counts a refusal against the tighter of the two limits, and writes it to the journal now and then. */
    void refuse(Kind kind, Interface on) {
        Interface full = left(kind, on) <= left(kind, null) ? on : null;
        Account account = account(kind, full);
        String name = kind.name().toLowerCase(Locale.ROOT);
        account.refused++;
        account.lastRefusal = context.now();
        context.counters()
                .dropped(
                        on,
                        (kind == Kind.RP_MAPPINGS || kind == Kind.SCOPE_ZONES ? "too-many-" : "limit-")
                                + name.replace('_', '-'));
        if (context.now() >= account.nextJournalEntry) {
            account.nextJournalEntry = context.now() + JOURNAL_INTERVAL;
            context.journal()
                    .record(
                            EventView.Kind.LIMIT,
                            on,
                            null,
                            null,
                            "refusing new " + name.replace('_', ' ') + ", " + account.refused + " so far",
                            (full == null ? "the router's" : "the interface's") + " limit of " + limit(kind, full)
                                    + " is reached");
        }
    }

    List<LimitView> view() {
        List<LimitView> views = new ArrayList<>();
        if (!context.interfaces().all().isEmpty()) {
            addViews(views, null);
        }
        for (Interface on : context.interfaces().all()) {
            registersOn(on);
            addViews(views, on);
        }
        return views;
    }

    private void addViews(List<LimitView> views, @Nullable Interface on) {
        for (Kind kind : Kind.values()) {
            Account account = account(kind, on);
            if (limit(kind, on) != UNLIMITED) {
                views.add(LimitView.of(
                        kind,
                        context.family(),
                        on == null ? null : on.name(),
                        account.used,
                        limit(kind, on),
                        account.refused,
                        account.refused == 0 ? null : context.now() - account.lastRefusal));
            }
        }
    }

    private Account registersOn(Interface on) {
        Account account = account(Kind.REGISTERS, on);
        long second = Math.floorDiv(context.now(), 1000);
        if (account.second != second) {
            account.second = second;
            account.used = 0;
        }
        return account;
    }

    private int left(Kind kind, @Nullable Interface on) {
        return limit(kind, on) - account(kind, on).used;
    }

    private Account account(Kind kind, @Nullable Interface on) {
        Map<Kind, Account> accounts =
                on == null ? totals : byInterface.computeIfAbsent(on.name(), unused -> new EnumMap<>(Kind.class));
        return accounts.computeIfAbsent(kind, unused -> new Account());
    }

    private int limit(Kind kind, @Nullable Interface on) {
        Limits limits = context.config().limits();
        switch (kind) {
            case ROUTES:
                return on == null ? limits.routes() : limits.routesPerInterface();
            case UNWANTED_STREAMS:
                return on == null ? UNLIMITED : limits.unwantedStreamsPerInterface();
            case MEMBERSHIPS:
            case TRACKED_HOSTS:
                return on == null ? limits.memberships() : limits.membershipsPerInterface();
            case NEIGHBORS:
                return on == null ? limits.neighbors() : limits.neighborsPerInterface();
            case RP_MAPPINGS:
            case BOOTSTRAP_ENTRIES:
                return on == null ? limits.rpMappings() : limits.rpMappingsPerInterface();
            case SCOPE_ZONES:
                return on == null ? ZONES : ZONES_PER_INTERFACE;
            default:
                return on == null ? UNLIMITED : limits.registersPerSecond();
        }
    }
}
