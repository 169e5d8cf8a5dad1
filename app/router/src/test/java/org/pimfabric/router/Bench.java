package org.pimfabric.router;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Journal;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.rig.Addresses;
import org.pimfabric.router.view.CounterView;

/**
 * Runs each test of a subclass over IPv4 and IPv6, with one protocol on its own: the router's core, two interfaces on
 * 10.0.1.10/24 and 10.0.2.10/24, and a record of what is sent. Every message passes through its codec.
 */
@ParameterizedClass(name = "{0}")
@MethodSource("families")
public abstract class Bench {
    protected static final long SECOND = 1_000;

    /** A message as it left; {@code on} is null for one that was routed. */
    protected record Sent<T>(long time, @Nullable Interface on, IpPacket packet, T message) {}

    @Parameter
    protected Family family;

    protected final Timers timers = new Timers(0);
    protected final Transmitter transmitter = new Recorder();
    protected Addresses addresses;
    protected Context context;
    protected Interface left;
    protected Interface right;
    private final List<Sent<?>> log = new ArrayList<>();

    /** A subclass for a protocol of one family hides this. */
    protected static List<Family> families() {
        return List.of(Family.values());
    }

    @BeforeEach
    protected final void buildBench() {
        addresses = new Addresses(family);
        context = new Context(family, timers, new Random(1), new Journal(timers));
        left = addInterface("left", "10.0.1.10");
        right = addInterface("right", "10.0.2.10");
        context.configure(RouterConfig.builder()
                .interfaces(List.of(left.config(), right.config()))
                .build());
    }

    /** Tells the protocol under test. */
    protected abstract void reconfigured();

    protected final void configure(UnaryOperator<RouterConfig.Builder> change) {
        context.configure(change.apply(context.config().toBuilder()).build());
        reconfigured();
    }

    protected final void configure(Interface on, UnaryOperator<InterfaceConfig.Builder> change) {
        context.interfaces()
                .reconfigure(on, change.apply(on.config().toBuilder()).build());
        configure(router -> router.interfaces(List.of(left.config(), right.config())));
    }

    protected final Address address(String dottedQuad) {
        return addresses.of(dottedQuad);
    }

    protected final Prefix prefix(String text) {
        return addresses.prefix(text);
    }

    protected final void advance(long millis) {
        timers.advanceTo(timers.now() + millis);
    }

    protected final <T> List<Sent<T>> sent(Class<T> type) {
        return log.stream()
                .filter(each -> type.isInstance(each.message()))
                .map(each -> new Sent<>(each.time(), each.on(), each.packet(), type.cast(each.message())))
                .toList();
    }

    protected final <T> List<T> messages(Interface on, Class<T> type) {
        return sent(type).stream()
                .filter(each -> on.equals(each.on()))
                .map(Sent::message)
                .toList();
    }

    protected final void forgetSent() {
        log.clear();
    }

    /** Returns the names of the drop counters that are not zero. */
    protected final List<String> drops() {
        return context.counters().view(family).stream()
                .filter(each -> each.kind() == CounterView.Kind.DROPPED)
                .map(CounterView::name)
                .toList();
    }

    protected final List<String> journal() {
        return context.journal().after(0).stream()
                .map(event -> event.change() + ": " + event.cause())
                .toList();
    }

    private Interface addInterface(String name, String dottedQuad) {
        List<InterfaceAddress> own =
                new ArrayList<>(List.of(InterfaceAddress.of(address(dottedQuad), family.bits() - 8)));
        if (family == Family.IPV6) {
            own.add(InterfaceAddress.of(addresses.onLink(dottedQuad), 64));
        }
        return context.interfaces()
                .add(InterfaceConfig.builder(name, Mac.parse("02:00:00:00:00:01"), own)
                        .build());
    }

    private final class Recorder implements Transmitter {
        @Override
        public void sendOnLink(Interface on, Address destination, PimMessage message) {
            IpPacket packet = PimCodec.encode(message, on.address(), destination);
            log.add(new Sent<>(timers.now(), on, packet, PimCodec.decode(packet).value()));
        }

        @Override
        public void sendRouted(Address source, Address destination, PimMessage message, int ttl, int trafficClass) {
            IpPacket packet = PimCodec.encode(message, source, destination);
            log.add(new Sent<>(
                    timers.now(), null, packet, PimCodec.decode(packet).value()));
        }

        @Override
        public void sendMembership(Interface on, MembershipMessage message) {
            IpPacket packet = MembershipCodec.encode(message, on.address());
            log.add(new Sent<>(
                    timers.now(), on, packet, MembershipCodec.decode(packet).value()));
        }

        @Override
        public void route(Interface out, IpPacket packet) {
            throw new AssertionError("data was routed");
        }

        @Override
        public void bridge(Interface out, Mac sender, IpPacket packet) {
            throw new AssertionError("data was bridged");
        }

        @Override
        public void sendTooBig(IpPacket offender, int mtu) {
            throw new AssertionError("data was refused");
        }

        @Override
        public int pathMtu(Address destination) {
            return 1500;
        }
    }
}
