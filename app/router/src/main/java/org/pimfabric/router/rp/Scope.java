package org.pimfabric.router.rp;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.Bootstrap;

/** RFC 5059 3.1: what one BSR is elected for, the whole domain or an administrative scope zone. */
@AutoValue
abstract class Scope {
    private static final int IPV6_SCOPE_LENGTH = 16;

    /** For an IPv6 zone this is ff0X::/16, and stands for scope X with any flags. */
    abstract Prefix groups();

    abstract boolean isZone();

    static Scope global(Family family) {
        return new AutoValue_Scope(family.allGroups(), false);
    }

    /** Returns the zone that a range names, or null if it can name none. */
    static @Nullable Scope zone(Prefix range) {
        if (!RpSet.isGroupRange(range)) {
            return null;
        }
        if (range.family() == Family.IPV4) {
            return new AutoValue_Scope(range, true);
        }
        if (range.length() < IPV6_SCOPE_LENGTH) {
            return null;
        }
        return new AutoValue_Scope(withScopeId(range.family().allGroups(), scopeId(range)), true);
    }

    /** Returns null for a message that must be dropped. */
    static @Nullable Scope of(Bootstrap message) {
        boolean scoped =
                !message.ranges().isEmpty() && message.ranges().get(0).group().adminScope();
        return scoped
                ? zone(message.ranges().get(0).group().range())
                : global(message.bsr().family());
    }

    /** Of two scopes that contain a range, the one with the higher number is the smaller. */
    final int narrowness() {
        return isZone() ? groups().length() : 0;
    }

    final boolean contains(Prefix range) {
        return isIpv6Zone() ? equals(zone(range)) : groups().contains(range);
    }

    /** RFC 5059 3.2: returns this zone's share of a range that is wider than it. */
    final List<Prefix> partsOf(Prefix range) {
        if (!isIpv6Zone()) {
            return isZone() && range.contains(groups()) ? List.of(groups()) : List.of();
        }
        List<Prefix> parts = new ArrayList<>();
        for (int flags = 0; flags < 16; flags++) {
            parts.add(withScopeId(groups(), (flags << 4) | scopeId(groups())));
        }
        parts.removeIf(part -> !range.contains(part));
        return parts;
    }

    /** RFC 5059 3.4: a boundary stops the zones that are no larger than it. */
    final boolean endsAt(List<Prefix> boundaries) {
        for (Prefix boundary : boundaries) {
            boolean widerScope = isIpv6Zone()
                    && boundary.family() == Family.IPV6
                    && boundary.length() == IPV6_SCOPE_LENGTH
                    && scopeId(boundary) >= scopeId(groups());
            if (isZone() && (widerScope || boundary.contains(groups()))) {
                return true;
            }
        }
        return false;
    }

    private boolean isIpv6Zone() {
        return isZone() && groups().family() == Family.IPV6;
    }

    private static int scopeId(Prefix range) {
        return range.address().toBytes()[1] & 0x0f;
    }

    private static Prefix withScopeId(Prefix range, int flagsAndScope) {
        byte[] bytes = range.address().toBytes();
        bytes[1] = (byte) flagsAndScope;
        return Prefix.of(Address.of(bytes), IPV6_SCOPE_LENGTH);
    }

    @Override
    public final String toString() {
        return isZone() ? "zone " + groups() : "the " + groups().family() + " domain";
    }
}
