package org.pimfabric.providers.link;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.onlab.packet.DeserializationException;
import org.onlab.packet.Ethernet;
import org.onosproject.net.ConnectPoint;

class ProbesTest {
    private static final ConnectPoint PORT = ConnectPoint.deviceConnectPoint("of:00000000000000a1/300");

    private final Probes probes = new Probes("ours");

    @Test
    void aProbeNamesThePortThatSentIt() throws DeserializationException {
        assertThat(probes.senderOf(parse(probes.from(PORT)))).contains(PORT);
    }

    @Test
    void ignoresAProbeSignedWithAnotherSecret() throws DeserializationException {
        assertThat(probes.senderOf(parse(new Probes("theirs").from(PORT)))).isEmpty();
    }

    @Test
    void ignoresAFrameThatIsNoProbe() {
        assertThat(probes.senderOf(new Ethernet().setEtherType(Ethernet.TYPE_LLDP)))
                .isEmpty();
    }

    private static Ethernet parse(byte[] frame) throws DeserializationException {
        return Ethernet.deserializer().deserialize(frame, 0, frame.length);
    }
}
