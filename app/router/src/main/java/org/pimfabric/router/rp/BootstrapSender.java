package org.pimfabric.router.rp;

import java.util.ArrayList;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.HelloProtocol;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;

/** RFC 5059 3.4, 3.5 and 4.1.1: puts Bootstrap messages on links, in fragments that fit. */
final class BootstrapSender {
    private final Context context;
    private final HelloProtocol link;

    BootstrapSender(Context context, HelloProtocol link) {
        this.context = context;
        this.link = link;
    }

    /** Sends to every neighbour within the scope, those on the link that the message came from too. */
    void flood(Scope scope, Bootstrap message) {
        for (Interface on : context.interfaces().all()) {
            if (on.neighbors().count() > 0) {
                send(on, context.family().allPimRouters(), scope, message);
            }
        }
    }

    void prime(Neighbor neighbor, Scope scope, Bootstrap message) {
        send(neighbor.on(), context.family().allPimRouters(), scope, message.withNoForward(true));
        if (context.config().rp().unicastBootstrap()) {
            send(neighbor.on(), neighbor.address(), scope, message.withNoForward(false));
        }
    }

    private void send(Interface on, Address destination, Scope scope, Bootstrap message) {
        if (context.policy().letsBootstrapOut(on, scope::endsAt)) {
            split(message, scope, link.mtu(on)).forEach(fragment -> link.send(on, destination, fragment));
        }
    }

    /** A range is split only if no fragment could hold it, and each fragment of a zone's message names the zone. */
    private static List<Bootstrap> split(Bootstrap message, Scope scope, int mtu) {
        Family family = message.bsr().family();
        int room = mtu - Bootstrap.emptyPacketSize(family);
        if (size(family, message.ranges()) <= room) {
            return List.of(message);
        }
        Bootstrap.Range first = message.ranges().get(0);
        List<Bootstrap.Range> start =
                scope.isZone() ? List.of(Bootstrap.Range.of(first.group(), first.rpCount(), List.of())) : List.of();
        int header = Bootstrap.Range.size(family, 0);
        int mostRps = Math.max(1, (room - size(family, start) - header) / (Bootstrap.Range.size(family, 1) - header));
        List<Bootstrap> fragments = new ArrayList<>();
        List<Bootstrap.Range> filling = new ArrayList<>();
        for (Bootstrap.Range range : message.ranges()) {
            int from = 0;
            do {
                List<Bootstrap.Rp> rps =
                        range.rps().subList(from, Math.min(range.rps().size(), from + mostRps));
                if (!filling.isEmpty() && size(family, filling) + Bootstrap.Range.size(family, rps.size()) > room) {
                    fragments.add(withRanges(message, filling));
                    filling = new ArrayList<>(start);
                }
                filling.add(Bootstrap.Range.of(range.group(), range.rpCount(), rps));
                from += mostRps;
            } while (from < range.rps().size());
        }
        fragments.add(withRanges(message, filling));
        return fragments;
    }

    private static int size(Family family, List<Bootstrap.Range> ranges) {
        return ranges.stream()
                .mapToInt(range -> Bootstrap.Range.size(family, range.rps().size()))
                .sum();
    }

    private static Bootstrap withRanges(Bootstrap message, List<Bootstrap.Range> ranges) {
        return Bootstrap.of(message.bsr(), message.priority(), message.hashMaskLength(), message.fragmentTag(), ranges)
                .withNoForward(message.noForward());
    }
}
