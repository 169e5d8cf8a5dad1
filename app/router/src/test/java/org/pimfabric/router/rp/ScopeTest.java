package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.core.Interfaces;
import org.pimfabric.router.core.Timers;

/** RFC 5059 3.1 and 3.4: an IPv6 zone is a scope, not a prefix. */
class ScopeTest {
    private final Scope site = requireNonNull(Scope.zone(Prefix.parse("ff15:1::/32")));

    @Test
    void holdsItsScopeUnderAnyFlags() {
        assertThat(site.contains(Prefix.parse("ff05::/16"))).isTrue();
        assertThat(site.contains(Prefix.parse("ff08::/16"))).isFalse();
    }

    @Test
    void cannotBeNamedByFewerThanSixteenBits() {
        assertThat(Scope.zone(Prefix.parse("ff00::/12"))).isNull();
    }

    @ParameterizedTest
    @CsvSource({"ff04::/16, false", "ff05::/16, true", "ff08::/16, true", "ff08:1::/32, false", "239.0.0.0/8, false"})
    void endsAtABoundaryOfItsOwnOrAWiderScope(String boundary, boolean ends) {
        InterfaceConfig config = InterfaceConfig.builder(
                        "edge", Mac.parse("02:00:00:00:00:01"), List.of(InterfaceAddress.parse("2001:db8::1/64")))
                .boundaries(List.of(Prefix.parse(boundary)))
                .build();
        assertThat(site.endsAt(new Interfaces(Family.IPV6, new Timers(0)).add(config)))
                .isEqualTo(ends);
    }
}
