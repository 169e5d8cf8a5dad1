package org.pimfabric.router.rp;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.router.config.CandidateRp;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Timer;

/** RFC 5059 3.2: offers one of our addresses as RP to the BSR of one scope. */
final class Advertiser {
    private static final int REPEATS_FOR_A_NEW_BSR = 2;

    private final Context context;
    private final CandidateRp candidacy;
    private final Zone zone;
    private final BiConsumer<Address, CandidateRpAdvertisement> delivery;
    private final Timer timer;
    private List<Prefix> ranges = List.of();
    private int repeatsLeft;

    /** {@code delivery} takes a message to a BSR, which may be this router. */
    Advertiser(
            Context context, CandidateRp candidacy, Zone zone, BiConsumer<Address, CandidateRpAdvertisement> delivery) {
        this.context = context;
        this.candidacy = candidacy;
        this.zone = zone;
        this.delivery = delivery;
        this.timer = context.timers().create(this::timerExpired);
    }

    CandidateRp candidacy() {
        return candidacy;
    }

    Zone zone() {
        return zone;
    }

    List<Prefix> ranges() {
        return ranges;
    }

    /** Works out which ranges go to this scope's BSR, given the smallest known scope that holds each. */
    void choose(Function<Prefix, Optional<Scope>> smallestScope) {
        Set<Prefix> chosen = new TreeSet<>();
        for (Prefix range : candidacy.groups()) {
            if (smallestScope.apply(range).equals(Optional.of(zone.scope()))) {

                chosen.add(range);
            } else if (!zone.scope().contains(range)) {
                chosen.addAll(zone.scope().partsOf(range));
            }
        }
        if (!ranges.equals(List.copyOf(chosen))) {
            withdrawAllBut(chosen);
            ranges = List.copyOf(chosen);
            restart();
        }
    }

    /** Advertises three times in quick succession, if there is a BSR. */
    void restart() {
        if (zone.bsr() == null || ranges.isEmpty()) {
            timer.cancel();
        } else {
            repeatsLeft = REPEATS_FOR_A_NEW_BSR;
            timer.set(BsrTimes.advertisementBackoff(context));
        }
    }

    void advertise() {
        // Some BSRs, such as FRR, copy the holdtime into their own messages, so it must span the gaps between those
        // too.
        send(ranges, BsrTimes.holdtimeSeconds(Math.max(candidacy.period(), BsrTimes.period(context))));
    }

    /** Stops, and withdraws the ranges that no other candidacy of the same address takes over. */
    void stop(Collection<Prefix> takenOver) {
        timer.cancel();
        withdrawAllBut(takenOver);
    }

    private void withdrawAllBut(Collection<Prefix> kept) {
        send(ranges.stream().filter(range -> !kept.contains(range)).collect(Collectors.toList()), 0);
    }

    private void timerExpired() {
        timer.set(repeatsLeft > 0 ? BsrTimes.advertisementBackoff(context) : candidacy.period());
        repeatsLeft = Math.max(0, repeatsLeft - 1);
        advertise();
    }

    private void send(List<Prefix> groups, int holdtimeSeconds) {
        Address bsr = zone.bsr();
        if (bsr == null) {
            return;
        }
        boolean zoneBorder = context.policy().bordersOn(zone.scope()::endsAt);
        // What fits in IPv6's smallest MTU needs no fragments on any likely path.
        int most = (1280 - CandidateRpAdvertisement.emptyPacketSize(context.family()))
                / EncodedGroup.size(context.family());
        for (int from = 0; from < groups.size(); from += most) {
            List<EncodedGroup> part = groups.stream()
                    .skip(from)
                    .limit(most)
                    .map(range -> EncodedGroup.of(range, false, zoneBorder))
                    .collect(Collectors.toList());
            delivery.accept(
                    bsr, CandidateRpAdvertisement.of(candidacy.address(), candidacy.priority(), holdtimeSeconds, part));
        }
    }
}
