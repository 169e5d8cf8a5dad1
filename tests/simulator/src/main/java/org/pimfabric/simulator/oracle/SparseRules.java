package org.pimfabric.simulator.oracle;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.view.AssertView;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RpView;
import org.pimfabric.router.view.RpfView;

/** RFC 7761 4.1.5, 4.2 and 4.6.5, line by line, with RFC 4601's joins(*,*,RP). Each macro asks of one interface. */
final class SparseRules {
    private final Facts facts;
    private final Function<String, JoinLedger> ledgers;
    private final long now;
    private final boolean ssm;
    private final @Nullable RouteView shared;
    private final @Nullable Address rp;
    private final @Nullable RpfView towardRp;

    /** As the packet in hand leaves it. For an SSM group it is taken as set (4.8.2). */
    private boolean sptBit;

    SparseRules(Facts facts, Function<String, JoinLedger> ledgers, long now) {
        this.facts = facts;
        this.ledgers = ledgers;
        this.now = now;
        ssm = facts.router.modeOf(facts.group) == GroupMode.SSM;
        RpView mapping = ssm ? null : facts.router.rpOf(facts.group);
        rp = mapping == null ? null : mapping.address();
        towardRp = rp == null ? null : facts.router.rpf(rp);
        shared = facts.router.route(null, facts.group);
    }

    /** 4.2: "On receipt of data from S to G on interface iif". */
    Verdict onData(String iif) {
        boolean hadSptBit = ssm || (facts.route != null && facts.route.sptBit());
        sptBit = hadSptBit;
        sptBit = hadSptBit || updatesSptBit(iif);
        List<String> oiflist = List.of();
        String consequence = sptBit == hadSptBit ? null : "set the SPT bit";
        if (facts.isRpfInterfaceOfSource(iif) && sptBit) {
            oiflist = facts.where(on -> !on.equals(iif) && inInheritedOlist(on));
            if (facts.route != null && facts.route.register() == RouteView.Register.JOIN) {
                consequence = "send a Register";
            }
        } else if (isRpfInterfaceOfRp(iif) && !sptBit) {
            oiflist = facts.where(on -> !on.equals(iif) && inInheritedOlistRpt(on));
        } else if (facts.facesDenseDomain(iif)) {
            consequence = new DenseRules(facts).onData(iif).consequence();
        } else if (sptBit && inInheritedOlist(iif) && Facts.assertOn(facts.route, iif) == null) {
            consequence = "send Assert(S,G)";
        } else if (!sptBit && inInheritedOlistRpt(iif) && Facts.assertOn(shared, iif) == null) {
            consequence = "send Assert(*,G)";
        }
        return new Verdict(oiflist, consequence);
    }

    /** 4.2.2: Update_SPTbit(S,G,iif). */
    private boolean updatesSptBit(String iif) {
        Address towardSource = rpfPrime(facts.route, facts.towardSource);
        return facts.isRpfInterfaceOfSource(iif)
                && facts.route != null
                && facts.route.upstream() == RouteView.Upstream.JOINED
                && (facts.towardSource.kind() == RpfView.Kind.CONNECTED
                        || facts.facesDenseDomain(iif)
                        || !isRpfInterfaceOfRp(iif)
                        || facts.where(this::inInheritedOlistRpt).isEmpty()
                        || (towardSource != null && Objects.equals(towardSource, rpfPrime(shared, towardRp)))
                        || Facts.lost(facts.route, iif));
    }

    private static @Nullable Address rpfPrime(@Nullable RouteView route, @Nullable RpfView rpf) {
        if (rpf == null) {
            return null;
        }
        AssertView state = Facts.assertOn(route, rpf.interfaceName());
        return state != null && !state.won() ? state.winner() : rpf.neighbor();
    }

    private boolean isRpfInterfaceOfRp(String on) {
        return towardRp != null && on.equals(towardRp.interfaceName()) && !facts.facesDenseDomain(on);
    }

    private boolean inInheritedOlist(String on) {
        if (facts.facesDenseDomain(on)) {
            return inInheritedOlistRpt(on);
        }
        return (inInheritedOlistRpt(on)
                        || ledgers.apply(on).isJoined(facts.source, facts.group, now)
                        || pimIncludesSource(on))
                && !facts.lostSourceAssert(on);
    }

    private boolean inInheritedOlistRpt(String on) {
        if (facts.facesDenseDomain(on)) {
            // RFC 4601 A.2: to sparse mode, whatever the dense side forwards to is a local receiver.
            return facts.route != null && new DenseRules(facts).inOlist(facts.route, on);
        }
        JoinLedger ledger = ledgers.apply(on);
        boolean joined = ledger.isJoined(null, facts.group, now) || (rp != null && ledger.isJoined(rp, null, now));
        boolean pruned = ledger.isPrunedFromSharedTree(facts.source, facts.group, now);
        boolean included = servesGroupMembers(on) && facts.includesGroup(on);
        boolean excluded = servesGroupMembers(on) && facts.excludesSource(on);
        return !ssm && ((joined && !pruned) || (included && !excluded)) && !(lostSharedAssert(on) || lostRptAssert(on));
    }

    /** The first clause of pim_include(*,G) and of pim_exclude(S,G). */
    private boolean servesGroupMembers(String on) {
        return (facts.isDr(on) && !lostSharedAssert(on)) || Facts.won(shared, on);
    }

    private boolean pimIncludesSource(String on) {
        return ((facts.isDr(on) && !facts.lostSourceAssert(on)) || Facts.won(facts.route, on))
                && facts.includesSource(on);
    }

    /** lost_assert(*,G,I). */
    private boolean lostSharedAssert(String on) {
        return !isRpfInterfaceOfRp(on) && Facts.lost(shared, on);
    }

    /** lost_assert(S,G,rpt,I). */
    private boolean lostRptAssert(String on) {
        return !(isRpfInterfaceOfRp(on) || (facts.isRpfInterfaceOfSource(on) && sptBit)) && Facts.lost(facts.route, on);
    }
}
