package org.pimfabric.bench;

import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.router.Router;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;

/** A router between a neighbour that joins and one that it joins through. Its clock stands still. */
final class TransitRouter {
    private static final Address UPSTREAM = Address.parse("198.51.100.2");

    private final Tally tally = new Tally();
    private final Router router = new Router(tally, new Random(1), 0);

    /** Starts with the routes from 0 up to {@code routes} joined. */
    TransitRouter(int routes) {
        router.configure(RouterConfig.builder()
                .interfaces(List.of(link("down", 1, Joins.ROUTER), link("up", 2, Address.parse("198.51.100.1"))))
                .routes(List.of(StaticRoute.of(Prefix.parse("10.0.0.0/8"), UPSTREAM)))
                .limits(Limits.builder()
                        .routes(Joins.NUMBERS)
                        .routesPerInterface(Joins.NUMBERS)
                        .build())
                .build());
        meet("down", Joins.NEIGHBOR);
        meet("up", UPSTREAM);
        for (int first = 0; first < routes; first += Joins.PER_MESSAGE) {
            receive(Joins.frame(first, Math.min(Joins.PER_MESSAGE, routes - first), true));
        }
        requireRoutes(routes);
    }

    private static InterfaceConfig link(String name, int number, Address address) {
        Mac mac = Mac.parse("02:00:00:00:00:0" + number);
        return InterfaceConfig.builder(name, mac, List.of(InterfaceAddress.of(address, 24)))
                .build();
    }

    private void meet(String link, Address neighbor) {
        router.linkChanged(link, true);
        router.receive(
                link,
                Joins.frame(PimCodec.encode(Hello.builder().holdtimeSeconds(105).build(), neighbor)),
                Punt.MISSED);
    }

    /** Takes a frame from downstream, and gives out all that follows from it. */
    void receive(byte[] frame) {
        router.receive("down", frame, Punt.MISSED);
        router.flush();
    }

    /** A figure means nothing if the router refused some of the work. */
    void requireRoutes(int expected) {
        if (tally.entries != expected) {
            throw new IllegalStateException("the router forwards " + tally.entries + " streams, not " + expected);
        }
    }

    long framesSentUpstream() {
        return tally.framesUpstream;
    }

    private static final class Tally implements RouterOutput {
        long framesUpstream;
        int entries;

        @Override
        public void send(String interfaceName, byte[] frame) {
            framesUpstream += interfaceName.equals("up") ? 1 : 0;
        }

        @Override
        public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
            entries += entry == null ? -1 : 1;
        }
    }
}
