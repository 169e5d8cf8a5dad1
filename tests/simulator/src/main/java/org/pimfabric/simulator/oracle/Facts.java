package org.pimfabric.simulator.oracle;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.AssertView;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RouterView;
import org.pimfabric.router.view.RpfView;

/** The primitive state that one router shows for one stream, in the RFCs' terms. */
final class Facts {
    final RouterView router;
    final Address source;
    final Address group;
    final RpfView towardSource;
    final @Nullable RouteView route;
    private final List<InterfaceView> interfaces;
    private final List<MembershipView> memberships;

    /** Takes the interfaces that are up in the stream's family. */
    Facts(RouterView router, List<InterfaceView> interfaces, SourceGroup stream) {
        this.router = router;
        this.interfaces = interfaces;
        source = stream.source();
        group = stream.group();
        towardSource = router.towardSource(stream);
        route = router.route(source, group);
        memberships = router.membershipsOf(group);
    }

    /** Returns the names of the interfaces of which something is true, sorted. */
    List<String> where(Predicate<String> test) {
        return interfaces.stream()
                .map(each -> each.config().name())
                .filter(test)
                .sorted()
                .toList();
    }

    InterfaceView view(String on) {
        for (InterfaceView each : interfaces) {
            if (each.config().name().equals(on)) {
                return each;
            }
        }
        throw new IllegalArgumentException(on + " is not up");
    }

    Address myAddress(String on) {
        return view(on).addresses().get(0).address();
    }

    boolean isDr(String on) {
        return myAddress(on).equals(view(on).dr());
    }

    boolean facesDenseDomain(String on) {
        return view(on).config().border() != InterfaceConfig.Border.NONE;
    }

    boolean isRpfInterfaceOfSource(String on) {
        return on.equals(towardSource.interfaceName());
    }

    /** local_receiver_include(*,G,I). */
    boolean includesGroup(String on) {
        return hasMember(on, MembershipView::anySource);
    }

    /** local_receiver_include(S,G,I). */
    boolean includesSource(String on) {
        return hasMember(on, member -> !member.anySource() && member.sources().contains(source));
    }

    /** local_receiver_exclude(S,G,I). */
    boolean excludesSource(String on) {
        return includesGroup(on)
                && !hasMember(
                        on, member -> member.anySource() != member.sources().contains(source));
    }

    private boolean hasMember(String on, Predicate<MembershipView> test) {
        for (MembershipView each : memberships) {
            if (each.interfaceName().equals(on) && each.ignoredBecause() == null && test.test(each)) {
                return true;
            }
        }
        return false;
    }

    /** Returns a route's Assert state on an interface; null is NoInfo. */
    static @Nullable AssertView assertOn(@Nullable RouteView route, @Nullable String on) {
        if (route != null) {
            for (AssertView each : route.asserts()) {
                if (each.interfaceName().equals(on)) {
                    return each;
                }
            }
        }
        return null;
    }

    static boolean won(@Nullable RouteView route, String on) {
        AssertView state = assertOn(route, on);
        return state != null && state.won();
    }

    static boolean lost(@Nullable RouteView route, String on) {
        AssertView state = assertOn(route, on);
        return state != null && !state.won();
    }

    /** lost_assert(S,G,I), which RFC 7761 4.6.5 and RFC 3973 4.6.3 define alike. */
    boolean lostSourceAssert(String on) {
        AssertView state = assertOn(route, on);
        if (isRpfInterfaceOfSource(on) || state == null || state.won() || state.sharedTree()) {
            return false;
        }
        if (state.preference() != towardSource.preference()) {
            return state.preference() < towardSource.preference();
        }
        if (state.metric() != towardSource.metric()) {
            return state.metric() < towardSource.metric();
        }
        return state.winner().compareTo(myAddress(on)) > 0;
    }
}
