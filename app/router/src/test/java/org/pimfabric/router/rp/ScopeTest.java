package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Prefix;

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
        assertThat(site.endsAt(List.of(Prefix.parse(boundary)))).isEqualTo(ends);
    }
}
