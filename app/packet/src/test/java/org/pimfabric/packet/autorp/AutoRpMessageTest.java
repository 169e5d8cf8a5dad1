package org.pimfabric.packet.autorp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Packets;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.autorp.AutoRpMessage.Range;
import org.pimfabric.packet.ip.UdpDatagram;

class AutoRpMessageTest {
    private static final Address RP = Address.parse("10.0.0.1");

    @Test
    void readsAMappingWithANegativeRange() {
        List<Range> ranges =
                List.of(Range.of(Prefix.parse("224.0.0.0/4"), false), Range.of(Prefix.parse("238.0.0.0/8"), true));
        assertThat(decode("1201 00b5 00000000  0a000001 0202  0004 e0000000  0108 ee000000")
                        .value())
                .isEqualTo(AutoRpMessage.mapping(181, List.of(AutoRpMessage.Rp.of(RP, ranges))));
    }

    @ParameterizedTest
    @CsvSource({
        "2200 00b5 00000000, BAD_VERSION",
        "1300 00b5 00000000, UNKNOWN_TYPE",
        "1201 00b5 00000000, TRUNCATED",
        "1201 00b5 00000000  0a000001 0201  0021 e0000000, BAD_MASK"
    })
    void namesWhatIsWrongWithAMalformedMessage(String message, Reason reason) {
        assertThat(decode(message).reason()).isEqualTo(reason);
    }

    private static Decoded<AutoRpMessage> decode(String message) {
        return AutoRpMessage.decode(UdpDatagram.of(AutoRpMessage.PORT, AutoRpMessage.PORT, Packets.hex(message))
                .toPacket(RP, AutoRpMessage.DISCOVERY_GROUP, 16));
    }
}
