package org.pimfabric.providers.openflow;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.onosproject.net.DeviceId;
import org.onosproject.net.meter.Band;
import org.onosproject.net.meter.DefaultBand;
import org.onosproject.net.meter.DefaultMeter;
import org.onosproject.net.meter.Meter;
import org.onosproject.net.meter.MeterFailReason;
import org.onosproject.net.meter.MeterId;
import org.onosproject.net.meter.MeterOperation;
import org.onosproject.net.meter.MeterState;
import org.projectfloodlight.openflow.protocol.OFMeterFlags;
import org.projectfloodlight.openflow.protocol.OFMeterMod;
import org.projectfloodlight.openflow.protocol.OFMeterModCommand;
import org.projectfloodlight.openflow.protocol.OFMeterModFailedCode;
import org.projectfloodlight.openflow.protocol.OFMeterStats;
import org.projectfloodlight.openflow.protocol.meterband.OFMeterBand;

/** Translates meter operations to meter-mods, and what switches report back to meters. */
final class MeterMessages {
    private MeterMessages() {}

    static OFMeterMod encode(MeterOperation operation, long xid) {
        Meter meter = operation.meter();
        OFMeterMod.Builder message =
                Wire.FACTORY.buildMeterMod().setXid(xid).setMeterId(((MeterId) meter.meterCellId()).id());
        if (operation.type() == MeterOperation.Type.REMOVE) {
            return message.setCommand(OFMeterModCommand.DELETE).build();
        }
        Set<OFMeterFlags> flags =
                EnumSet.of(meter.unit() == Meter.Unit.PKTS_PER_SEC ? OFMeterFlags.PKTPS : OFMeterFlags.KBPS);
        if (meter.isBurst()) {
            flags.add(OFMeterFlags.BURST);
        }
        return message.setCommand(
                        operation.type() == MeterOperation.Type.ADD ? OFMeterModCommand.ADD : OFMeterModCommand.MODIFY)
                .setFlags(flags)
                .setMeters(meter.bands().stream()
                        .map(band -> encode(band, meter.isBurst()))
                        .toList())
                .build();
    }

    private static OFMeterBand encode(Band band, boolean burst) {
        if (band.type() != Band.Type.DROP) {
            throw new UnsupportedOperationException("cannot meter with a band of type " + band.type());
        }
        return Wire.FACTORY.meterBands().drop(band.rate(), burst ? band.burst() : 0);
    }

    /** Statistics give no rates, so the result is good only for its id and its counters. */
    static Meter decode(DeviceId device, OFMeterStats stats) {
        DefaultMeter meter = (DefaultMeter) DefaultMeter.builder()
                .forDevice(device)
                .withCellId(MeterId.meterId(stats.getMeterId()))
                .withBands(List.of(DefaultBand.builder().ofType(Band.Type.DROP).build()))
                .build();
        meter.setState(MeterState.ADDED);
        meter.setLife(stats.getDurationSec());
        meter.setProcessedPackets(stats.getPacketInCount().getValue());
        meter.setProcessedBytes(stats.getByteInCount().getValue());
        meter.setReferenceCount(stats.getFlowCount());
        return meter;
    }

    static MeterFailReason reason(OFMeterModFailedCode code) {
        return switch (code) {
            case METER_EXISTS -> MeterFailReason.EXISTING_METER;
            case INVALID_METER -> MeterFailReason.INVALID_METER;
            case BAD_FLAGS -> MeterFailReason.UNKNOWN_FLAGS;
            case BAD_RATE -> MeterFailReason.BAD_RATE;
            case BAD_BURST -> MeterFailReason.BAD_BURST;
            case BAD_BAND -> MeterFailReason.BAD_BAND;
            case BAD_BAND_VALUE -> MeterFailReason.BAD_BAND_VALUE;
            case OUT_OF_METERS -> MeterFailReason.OUT_OF_METERS;
            case OUT_OF_BANDS -> MeterFailReason.OUT_OF_BANDS;
            default -> MeterFailReason.UNKNOWN;
        };
    }
}
