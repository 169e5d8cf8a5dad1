package org.pimfabric.providers.openflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.onosproject.net.meter.Band;
import org.onosproject.net.meter.DefaultBand;
import org.onosproject.net.meter.DefaultMeter;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterOperation;
import org.onosproject.net.meter.MeterState;
import org.projectfloodlight.openflow.protocol.OFMeterFlags;
import org.projectfloodlight.openflow.protocol.OFMeterMod;
import org.projectfloodlight.openflow.protocol.OFMeterModCommand;
import org.projectfloodlight.openflow.types.U64;

class MeterMessagesTest {
    private static final Meter METER = DefaultMeter.builder()
            .forDevice(OverTheWire.SWITCH)
            .withCellId(MeterId.meterId(3))
            .withUnit(Meter.Unit.PKTS_PER_SEC)
            .burst()
            .withBands(List.of(DefaultBand.builder()
                    .ofType(Band.Type.DROP)
                    .withRate(200)
                    .burstSize(50)
                    .build()))
            .build();

    @Test
    void aPacketRateGoesOutWithItsBurst() {
        OFMeterMod added = OverTheWire.received(
                MeterMessages.encode(new MeterOperation(METER, MeterOperation.Type.ADD), 1), OFMeterMod.class);

        assertThat(added.getCommand()).isEqualTo(OFMeterModCommand.ADD);
        assertThat(added.getMeterId()).isEqualTo(3);
        assertThat(added.getFlags()).containsExactlyInAnyOrder(OFMeterFlags.PKTPS, OFMeterFlags.BURST);
        assertThat(added.getMeters())
                .containsExactly(Wire.FACTORY
                        .meterBands()
                        .buildDrop()
                        .setRate(200)
                        .setBurstSize(50)
                        .build());
    }

    @Test
    void aPolledMeterIsAddedAndCanBeRemovedAsAStranger() {
        Meter polled = MeterMessages.decode(
                OverTheWire.SWITCH,
                Wire.FACTORY
                        .buildMeterStats()
                        .setMeterId(3)
                        .setPacketInCount(U64.of(9))
                        .build());
        OFMeterMod removal = MeterMessages.encode(new MeterOperation(polled, MeterOperation.Type.REMOVE), 1);

        assertThat(polled.state()).isEqualTo(MeterState.ADDED);
        assertThat(polled.packetsSeen()).isEqualTo(9);
        assertThat(OverTheWire.received(removal, OFMeterMod.class).getCommand()).isEqualTo(OFMeterModCommand.DELETE);
        assertThat(removal.getMeterId()).isEqualTo(3);
    }
}
