package org.pimfabric.packet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.255, 192.0.2.255",
        "2001:0DB8:0000:0000:0000:0000:0000:0001, 2001:db8::1",
        "2001:db8::0:1, 2001:db8::1",
        "2001:db8::1:1:1:1:1, 2001:db8:0:1:1:1:1:1",
        "2001:0:0:1:0:0:0:1, 2001:0:0:1::1",
        "2001:db8:0:0:1:0:0:1, 2001:db8::1:0:0:1",
        "0:0:0:0:0:0:0:0, ::",
        "1:2:3:4:5:6:7::, 1:2:3:4:5:6:7:0",
        "FF3E:0::, ff3e::",
        "ff3e::232.1.2.3, ff3e::e801:203",
        "1:2:3:4:5:6:1.2.3.4, 1:2:3:4:5:6:102:304",
        "::ffff:c000:201, ::ffff:192.0.2.1"
    })
    void readsAnySpellingAndPrintsTheCanonicalOne(String written, String canonical) {
        assertThat(Address.parse(written)).hasToString(canonical).isEqualTo(Address.parse(canonical));
    }

    @ParameterizedTest
    @CsvSource({
        "'', four numbers",
        "localhost, four numbers",
        "10.1, four numbers",
        "10.0.0.256, from 0 to 255",
        "10.0.0.010, leading zeros",
        "10.0.0.-1, from 0 to 255",
        "1::2::3, only once",
        ":::, only once",
        "1:2:3, eight groups",
        "1:2:3:4::5:6:7:8, eight groups",
        "12345::, hexadecimal",
        "::1:, hexadecimal",
        "1.2.3.4::, hexadecimal",
        "fe80::1%eth0, hexadecimal"
    })
    void saysWhatIsWrongWithOtherText(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Address.parse(text))
                .withMessageContainingAll("'" + text + "'", cause);
    }

    @ParameterizedTest
    @CsvSource({
        "0.0.0.0, false, false, false, false",
        "127.0.0.1, false, false, false, false",
        "169.254.1.1, true, true, false, false",
        "223.255.255.254, true, false, false, false",
        "224.0.0.255, false, false, true, false",
        "224.0.1.0, false, false, true, true",
        "239.255.255.255, false, false, true, true",
        "255.255.255.255, false, false, false, false",
        "::, false, false, false, false",
        "::1, false, false, false, false",
        "febf::1, true, true, false, false",
        "fec0::1, true, false, false, false",
        "ff01::1, false, false, true, false",
        "ff32::1, false, false, true, false",
        "ff05::1, false, false, true, true"
    })
    void classifies(String text, boolean unicast, boolean linkLocal, boolean multicast, boolean routableGroup) {
        Address address = Address.parse(text);
        assertThat(List.of(
                        address.isUnicast(), address.isLinkLocal(), address.isMulticast(), address.isRoutableGroup()))
                .containsExactly(unicast, linkLocal, multicast, routableGroup);
    }

    @Test
    void sortsUnsignedWithIpv4First() {
        Stream<String> ascending =
                Stream.of("10.0.0.1", "10.0.0.200", "192.0.2.1", "::1", "::8000:0:0:0", "2001:db8::1", "fe80::1");
        assertThat(ascending.map(Address::parse).toList()).isSorted();
    }

    @Test
    void pairsOfConsecutiveAddressesRarelyShareAHash() {
        Set<Integer> hashes = new HashSet<>();
        for (int source = 0; source < 100; source++) {
            for (int group = 0; group < 100; group++) {
                hashes.add(List.of(Address.parse("10.0.0." + source), Address.parse("232.0.0." + group))
                        .hashCode());
            }
        }
        assertThat(hashes).hasSizeGreaterThan(9990);
    }

    @ParameterizedTest
    @CsvSource({
        "239.1.2.3/8, 239.0.0.0/8, 239.255.0.1, 238.255.255.255",
        "10.0.0.1/32, 10.0.0.1/32, 10.0.0.1, 10.0.0.0",
        "1.2.3.4/0, 0.0.0.0/0, 255.0.0.1, ::",
        "::1/0, ::/0, ff02::1, 0.0.0.0",
        "2001:db8::ffff:0:0:1/64, 2001:db8::/64, 2001:db8::ffff:0:0:0, 2001:db8:0:1::",
        "2001:db8::ffff:0:0:1/65, 2001:db8:0:0:8000::/65, 2001:db8::8000:0:0:1, 2001:db8::1",
        "2001:db8::1/128, 2001:db8::1/128, 2001:db8::1, 2001:db8::"
    })
    void aPrefixHoldsOnlyItsOwnRange(String written, String canonical, String inside, String outside) {
        Prefix prefix = Prefix.parse(written);
        assertThat(prefix).hasToString(canonical);
        assertThat(prefix.contains(Address.parse(inside))).isTrue();
        assertThat(prefix.contains(Address.parse(outside))).isFalse();
    }

    @Test
    void aPrefixHoldsNarrowerOnesOnly() {
        assertThat(Family.IPV4.allGroups().contains(Prefix.parse("224.0.0.0/8")))
                .isTrue();
        assertThat(Prefix.parse("224.0.0.0/8").contains(Family.IPV4.allGroups()))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"10.0.0.0, no prefix length", "10.0.0.0/, no valid prefix length", "10.0.0.0/33, 0 to 32"})
    void saysWhatIsWrongWithAPrefix(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Prefix.parse(text))
                .withMessageContaining(cause);
    }

    @Test
    void anInterfaceAddressKeepsItsHostBits() {
        InterfaceAddress address = InterfaceAddress.parse("192.0.2.1/24");
        assertThat(address).hasToString("192.0.2.1/24");
        assertThat(address.subnet()).hasToString("192.0.2.0/24");
    }

    @ParameterizedTest
    @CsvSource({"239.255.1.2, 01-00-5E-7F-01-02", "ff3e::8000:1, 33:33:80:00:00:01"})
    void mapsGroupsToMacs(String group, String mac) {
        assertThat(Mac.forGroup(Address.parse(group))).isEqualTo(Mac.parse(mac)).matches(Mac::isMulticast);
    }
}
