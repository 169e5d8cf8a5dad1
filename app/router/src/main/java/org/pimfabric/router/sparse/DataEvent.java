package org.pimfabric.router.sparse;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.forwarding.ForwardingEntry.Tree;
import org.pimfabric.router.traffic.Datagram;
import org.pimfabric.router.view.EventView;

/**
 * 4.2, "On receipt of data from S to G on interface iif", step by step. A packet that reaches the router takes each
 * step that applies. The switches send packets up for as long as some step needs them, so the two cannot disagree.
 */
enum DataEvent {
    KEEPALIVE {
        @Override
        boolean appliesTo(SourceRoute route, Interface on) {
            if (on != route.rpfInterface()) {
                return false;
            }
            // SSM needs the timer only to follow a dense domain's Grafts.
            return route.group.isSsm()
                    ? route.data.keepaliveRunning() && !route.borderOlist().isEmpty()
                    : route.directlyConnected()
                            || (route.joinDesired() && !route.inheritedOlist().isEmpty());
        }

        @Override
        boolean needsPackets(SourceRoute route, Interface on) {
            return !route.data.keepaliveRunning() || !route.data.traffic.arrivesOn(on);
        }

        @Override
        void happen(SourceRoute route, Interface on, @Nullable Datagram datagram) {
            route.data.restartKeepalive();
            route.evaluateRegister();
        }
    },

    /** 4.2.2: Update_SPTbit(S,G,iif). */
    SPT_BIT {
        @Override
        boolean appliesTo(SourceRoute route, Interface on) {
            return !route.data.sptBit() && route.data.wouldSetSptBit(on);
        }

        @Override
        boolean needsPackets(SourceRoute route, Interface on) {
            return true;
        }

        @Override
        void happen(SourceRoute route, Interface on, @Nullable Datagram datagram) {
            route.data.beginHandover(datagram);
            route.data.setSptBit("its data arrived from the source");
        }
    },

    /** RFC 4601 A.1: the dense half of a border router sees the packet too. */
    DENSE_BORDER {
        @Override
        boolean appliesTo(SourceRoute route, Interface on) {
            return route.denseTree() != null && (on.facesDenseDomain() || route.data.treeOn(on) != null);
        }

        @Override
        boolean needsPackets(SourceRoute route, Interface on) {
            return on.facesDenseDomain() && requireNonNull(route.denseTree()).dataMatters(on);
        }

        @Override
        void happen(SourceRoute route, Interface on, @Nullable Datagram datagram) {
            requireNonNull(route.denseTree()).dataArrives(on);
        }
    },

    /** 4.2.1: CheckSwitchToSpt(S,G). */
    SWITCH_TO_SOURCE_TREE {
        @Override
        boolean appliesTo(SourceRoute route, Interface on) {
            return !route.data.sptBit()
                    && route.data.treeOn(on) == Tree.SHARED
                    && !route.sharedInclude()
                            .union(route.pimInclude())
                            .union(route.borderOlist())
                            .isEmpty()
                    && route.data.traffic.bitsPerSecond(on) / 1000 >= route.mode.sptThreshold(route.group.address);
        }

        @Override
        boolean needsPackets(SourceRoute route, Interface on) {
            return !route.data.keepaliveRunning();
        }

        @Override
        void happen(SourceRoute route, Interface on, @Nullable Datagram datagram) {
            route.data.restartKeepalive();
            route.data.switchedByRate = route.mode.sptThreshold(route.group.address) > SptThreshold.FIRST_PACKET;
        }
    },

    /**
     * Only a router that the rate has brought to the source tree leaves it when the rate stays low. One that a Join has
     * brought there may be on the RP's own way to the source, and would go back and forth for ever.
     */
    RETURN_TO_SHARED_TREE {
        private static final long SLOW_TIME = 60_000;

        @Override
        boolean appliesTo(SourceRoute route, Interface on) {
            return route.data.switchedByRate
                    && route.data.treeOn(on) == Tree.SOURCE
                    && route.group.rpfPrime() != null
                    && !route.directlyConnected()
                    && route.immediateOlist().isEmpty();
        }

        @Override
        boolean needsPackets(SourceRoute route, Interface on) {
            return false;
        }

        @Override
        void happen(SourceRoute route, Interface on, @Nullable Datagram datagram) {
            long threshold = route.mode.sptThreshold(route.group.address);
            if (datagram == null && route.data.traffic.timeSlowerThan(threshold, on) >= SLOW_TIME) {
                route.record(
                        EventView.Kind.FORWARDING,
                        on,
                        "back to the shared tree",
                        "its rate stayed below the threshold");
                route.data.stopKeepalive();
            }
        }
    },

    ASSERT {
        @Override
        boolean appliesTo(SourceRoute route, Interface on) {
            return route.data.treeOn(on) == null
                    && (route.data.sptBit() || route.inheritedOlistRpt().contains(on));
        }

        @Override
        boolean needsPackets(SourceRoute route, Interface on) {
            return machineOf(route).awaitsData(on);
        }

        @Override
        void happen(SourceRoute route, Interface on, @Nullable Datagram datagram) {
            machineOf(route).dataArrives(on, route.source());
        }

        private Asserts machineOf(SourceRoute route) {
            return route.data.sptBit() ? route.asserts() : route.group.asserts();
        }
    },

    /** 4.4.1. A stream whose TTL lets no Register out would draw no Register-Stop, and is only sampled. */
    REGISTER {
        @Override
        boolean appliesTo(SourceRoute route, Interface on) {
            return route.isRegistering() && route.data.treeOn(on) == Tree.SOURCE;
        }

        @Override
        boolean needsPackets(SourceRoute route, Interface on) {
            int ttl = route.data.traffic.highestTtl();
            return ttl == 0 || ttl > route.registerTtlThreshold();
        }

        @Override
        void happen(SourceRoute route, Interface on, @Nullable Datagram datagram) {
            if (datagram != null) {
                route.register(datagram.packet());
            }
        }
    },

    FORWARD {
        @Override
        boolean appliesTo(SourceRoute route, Interface on) {
            return route.data.treeOn(on) != null;
        }

        @Override
        boolean needsPackets(SourceRoute route, Interface on) {
            return route.data.forwardsItself(on);
        }

        @Override
        void happen(SourceRoute route, Interface on, @Nullable Datagram datagram) {
            if (datagram != null) {
                route.data.forwardFrom(on, datagram);
            }
        }
    };

    private static final List<DataEvent> IN_ORDER = List.of(values());

    abstract boolean appliesTo(SourceRoute route, Interface on);

    /** Returns whether the step, where it applies, cannot wait for counters or be left to the switches. */
    abstract boolean needsPackets(SourceRoute route, Interface on);

    abstract void happen(SourceRoute route, Interface on, @Nullable Datagram datagram);

    /** The datagram is null if only a counter has shown it. */
    static void raise(SourceRoute route, Interface on, @Nullable Datagram datagram) {
        for (DataEvent event : IN_ORDER) {
            if (event.appliesTo(route, on)) {
                event.happen(route, on, datagram);
            }
        }
    }

    static boolean anyNeedsPackets(SourceRoute route, Interface on) {
        for (DataEvent event : IN_ORDER) {
            if (event.appliesTo(route, on) && event.needsPackets(route, on)) {
                return true;
            }
        }
        return false;
    }
}
