package org.pimfabric.router.link;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.config.Authentication;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;

/** Which keys cover which PIM. There is no replay check: RFC 5796 12 advises against one with manual keys. */
final class Authenticator {
    private final Context context;

    Authenticator(Context context) {
        this.context = context;
    }

    /** The key to sign link-local PIM with, or null to send it unsigned. */
    @Nullable
    AhKey keyOn(Interface on) {
        return first(keysOn(on));
    }

    /** The key to sign routed PIM with, or null to send it unsigned. */
    @Nullable
    AhKey keyFor(Address peer) {
        return first(keysFor(peer));
    }

    /** Whether unsigned PIM may come in; if not, the drop is counted. */
    boolean admitsUnsigned(Interface on, IpPacket packet) {
        return keysCovering(on, packet).isEmpty() || refuse(on, Drop.UNSIGNED);
    }

    /** Whether signed PIM may come in; if not, the drop is counted. */
    boolean admits(Interface on, AuthenticationHeader header) {
        Optional<AhKey> key = keysCovering(on, header.inner()).stream()
                .filter(each -> each.spi() == header.spi())
                .findFirst();
        if (key.isEmpty()) {
            return refuse(on, Drop.UNKNOWN_SPI);
        }
        return header.isSignedWith(key.get()) || refuse(on, Drop.BAD_SIGNATURE);
    }

    /** Goes by the type byte alone, so that nothing else of a forged message is parsed. */
    private List<AhKey> keysCovering(Interface on, IpPacket pim) {
        boolean routed = PimType.ofCode(pim.firstPayloadByte() & 0xf)
                .filter(PimType::isRouted)
                .isPresent();
        return routed ? keysFor(pim.source()) : keysOn(on);
    }

    private List<AhKey> keysOn(Interface on) {
        return keysWhere(each -> each.interfaces().contains(on.name()));
    }

    private List<AhKey> keysFor(Address peer) {
        return keysWhere(each -> Context.covers(each.peers(), peer));
    }

    private List<AhKey> keysWhere(Predicate<Authentication> covers) {
        for (Authentication each : context.config().authentications()) {
            if (covers.test(each)) {
                return each.keys();
            }
        }
        return List.of();
    }

    private boolean refuse(Interface on, Drop reason) {
        reason.count(context, on);
        return false;
    }

    private static @Nullable AhKey first(List<AhKey> keys) {
        return keys.isEmpty() ? null : keys.get(0);
    }
}
