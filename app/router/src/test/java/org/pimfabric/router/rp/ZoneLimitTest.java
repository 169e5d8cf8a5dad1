package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.EncodedGroup;

/** IPv6 has only sixteen scopes, so only IPv4 can reach the limit on zones. */
class ZoneLimitTest extends RpBench {
    protected static List<Family> families() {
        return List.of(Family.IPV4);
    }

    @Test
    void oneInterfaceAnnouncesABoundedNumberOfZones() {
        for (int index = 0; index <= 256; index++) {
            hear(bootstrap(
                    range(EncodedGroup.of(prefix("239." + index / 200 + "." + index % 200 + ".0/24"), false, true))));
        }
        assertThat(discovery.bsrs()).hasSize(256);
        assertThat(drops()).containsExactly("too-many-scope-zones");
    }
}
