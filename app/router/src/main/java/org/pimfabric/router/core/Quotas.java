package org.pimfabric.router.core;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.LimitView.Kind;

/** Holds the router to its limits. Only new state is ever refused, so what runs goes on running. */
public final class Quotas {
    private static final long JOURNAL_INTERVAL = 10_000;
    private static final int UNLIMITED = Integer.MAX_VALUE;

    /** One limit's books, for an interface or for the router. */
    static final class Account {
        int used;
        long refused;
        long lastRefusal;
        long nextJournalEntry = Long.MIN_VALUE;
        long second;
    }

    private final Context context;
    private final Map<Kind, Account> totals = new EnumMap<>(Kind.class);
    private @Nullable Interface payer;

    Quotas(Context context) {
        this.context = context;
    }

    /** Names the interface that the current event came from, which pays for the routes that it makes. */
    public void setPayer(@Nullable Interface on) {
        payer = on;
    }

    @Nullable
    Interface payer() {
        return payer;
    }

    /** Books state that has come, or with a negative change gone. */
    public void charge(Kind kind, @Nullable Interface on, int change) {
        account(kind, null).used += change;
        if (on != null) {
            account(kind, on).used += change;
        }
    }

    public int used(Kind kind) {
        return account(kind, null).used;
    }

    /** Returns how much more an interface may have. */
    public int room(Kind kind, Interface on) {
        return Math.max(0, Math.min(left(kind, on), left(kind, null)));
    }

    /** Returns whether there is room for one more, and records the refusal if there is not. */
    public boolean admits(Kind kind, Interface on) {
        boolean admitted = room(kind, on) > 0;
        if (!admitted) {
            refuse(kind, on);
        }
        return admitted;
    }

    /** Takes one from an interface's Registers of this second. */
    public boolean admitsRegister(Interface on) {
        Account account = registersOn(on);
        boolean admitted = admits(Kind.REGISTERS, on);
        account.used += admitted ? 1 : 0;
        return admitted;
    }

    /** Counts a refusal against the tighter of the two limits, and writes it to the journal now and then. */
    public void refuse(Kind kind, Interface on) {
        Interface full = left(kind, on) <= left(kind, null) ? on : null;
        Account account = account(kind, full);
        String name = kind.name().toLowerCase(Locale.ROOT);
        account.refused++;
        account.lastRefusal = context.now();
        context.counters().dropped(on, "limit-" + name.replace('_', '-'));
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

    public List<LimitView> view() {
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
        return (on == null ? totals : on.accounts).computeIfAbsent(kind, unused -> new Account());
    }

    private int limit(Kind kind, @Nullable Interface on) {
        Limits limits = context.config().limits();
        switch (kind) {
            case ROUTES:
                return on == null ? limits.routes() : limits.routesPerInterface();
            case UNWANTED_STREAMS:
                return on == null ? UNLIMITED : limits.unwantedStreamsPerInterface();
            case MEMBERSHIPS:
                return on == null ? limits.memberships() : limits.membershipsPerInterface();
            case NEIGHBORS:
                return on == null ? limits.neighbors() : limits.neighborsPerInterface();
            default:
                return on == null ? UNLIMITED : limits.registersPerSecond();
        }
    }
}
