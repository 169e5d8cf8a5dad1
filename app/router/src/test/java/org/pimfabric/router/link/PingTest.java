package org.pimfabric.router.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.Echo;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.rig.Scenario;

class PingTest extends Scenario {
    private byte[] message(int type) {
        return new byte[] {(byte) type, 0, 0, 0, 1, 2, 3, 4, 'p', 'i', 'n', 'g'};
    }

    private void ping(Address target) {
        receiver.sends(IpPacket.builder(receiver.address(), target, Echo.protocol(family))
                .buildWithChecksum(message(family == Family.IPV4 ? 8 : 128)));
    }

    @Test
    void everyAddressAnswersFromItself() {
        for (Address target : List.of(hosts.address(), hosts.linkAddress(), rpSide.address())) {
            rig.clearLogs();
            ping(target);
            IpPacket expected = IpPacket.builder(target, receiver.address(), Echo.protocol(family))
                    .buildWithChecksum(message(family == Family.IPV4 ? 0 : 129));
            assertThat(hosts.sent(IpPacket.class)).singleElement().satisfies(sent -> {
                assertThat(sent.frame().destination()).isEqualTo(receiver.mac());
                assertThat(sent.packet().source()).isEqualTo(target);
                assertThat(sent.packet().payload()).isEqualTo(expected.payload());
            });
        }
    }

    @Test
    void aGroupAndAnotherHostDoNot() {
        ping(family.allPimRouters());
        ping(source);
        assertThat(hosts.sent(IpPacket.class)).isEmpty();
    }

    @Test
    void aFloodIsCutAndCounted() {
        IntStream.range(0, 150).forEach(unused -> ping(hosts.address()));
        assertThat(hosts.sent(IpPacket.class)).hasSize(100);
        assertThat(rig.drops(hosts)).containsEntry("too-many-pings", 50L);
        clock.advance(SECOND);
        ping(hosts.address());
        assertThat(hosts.sent(IpPacket.class)).hasSize(101);
    }
}
