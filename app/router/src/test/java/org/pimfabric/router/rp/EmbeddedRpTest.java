package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Address;

/** RFC 3956 4. */
class EmbeddedRpTest {
    @ParameterizedTest
    @CsvSource({
        "ff7e:140:2001:db8:beef:feed::1234, 2001:db8:beef:feed::1",
        "ff75:f20:2001:db8:dead::1, 2001:db8::f",
        "ff7e:22c:2001:db8:beef::1, 2001:db8:bee0::2"
    })
    void takesThePrefixAndTheInterfaceId(String group, String rp) {
        assertThat(EmbeddedRp.of(Address.parse(group))).isEqualTo(Address.parse(rp));
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource({
        "ff3e:140:2001:db8::1, no R flag",
        "fffe:140:2001:db8::1, the undefined top flag",
        "ff7e:100:2001:db8::1, no prefix",
        "ff7e:141:2001:db8::1, a prefix over 64 bits",
        "ff7e:40:2001:db8::1, interface ID zero",
        "ff7e:140:fe80::1, a link-local RP",
        "ff7e:140:ff0e::1, a multicast RP",
        "ff7e:140:0:1::1, an RP in ::/16"
    })
    void refuses(String group, String why) {
        assertThat(EmbeddedRp.of(Address.parse(group))).as(why).isNull();
    }
}
