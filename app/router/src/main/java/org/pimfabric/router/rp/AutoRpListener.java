package org.pimfabric.router.rp;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Timers;

/** Learns RPs from Auto-RP's mapping agents. It neither announces an RP nor acts as an agent. */
final class AutoRpListener {
    private final Context context;
    private final Consumer<String> onChange;
    private final RpSet rpSet;

    /** {@code onChange} is given the cause whenever the mappings may have changed. */
    AutoRpListener(Context context, Consumer<String> onChange) {
        this.context = context;
        this.onChange = onChange;
        this.rpSet = new RpSet(context.hearing().routerLinks(), () -> onChange.accept("its Auto-RP holdtime ran out"));
    }

    List<RpSet.Lease> leases() {
        return rpSet.leases();
    }

    void reconfigure() {
        if (!context.config().rp().autoRp()) {
            rpSet.clear();
        }
    }

    void receive(Interface on, IpPacket packet) {
        if (!context.config().rp().autoRp()) {
            context.counters().dropped(on, "auto-rp-disabled");
            return;
        }
        if (on.config().bsrBorder()) {
            context.counters().dropped(on, "bsr-border");
            return;
        }
        Decoded<AutoRpMessage> decoded = AutoRpMessage.decode(packet);
        if (!decoded.isOk()) {
            context.counters().dropped(on, decoded.reason().counterName());
        } else if (decoded.value().isMapping()) {
            context.counters().received(on, "auto-rp-mapping");
            store(on, packet.source(), decoded.value());
            onChange.accept("an Auto-RP mapping from " + packet.source());
        }
    }

    /**
     * A message replaces what its agent has said of the ranges in it. A long list may take several messages, so other
     * ranges are left to expire, unless they never would.
     */
    private void store(Interface on, Address agent, AutoRpMessage message) {
        long holdtime = message.holdtimeSeconds() == 0 ? Timers.NEVER : message.holdtimeSeconds() * 1000L;
        Map<Prefix, Set<Address>> listed = new HashMap<>();
        for (AutoRpMessage.Rp rp : message.rps()) {
            for (AutoRpMessage.Range range : rp.ranges()) {
                if (!RpSet.isDomainWide(rp.address()) || !RpSet.isGroupRange(range.prefix())) {
                    context.counters().dropped(on, "bad-rp-mapping");
                } else if (rpSet.put(
                        new RpSet.Lease(range.prefix(), rp.address(), 0, !range.negative(), holdtime, agent))) {
                    listed.computeIfAbsent(range.prefix(), unused -> new HashSet<>())
                            .add(rp.address());
                } else {
                    context.counters().dropped(on, "too-many-rp-mappings");
                }
            }
        }
        rpSet.removeIf(lease -> {
            Set<Address> rps = listed.get(lease.groups);
            return lease.learnedFrom.equals(agent)
                    && (rps == null ? lease.holdtime == Timers.NEVER : !rps.contains(lease.rp));
        });
    }
}
