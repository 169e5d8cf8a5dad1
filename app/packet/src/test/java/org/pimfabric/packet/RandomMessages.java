package org.pimfabric.packet;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.packet.pim.StateRefresh;

/** Valid messages from a seed, with numbers that favour the ends of their ranges. */
final class RandomMessages {
    private final Random random;
    private final Family family;

    RandomMessages(Family family, long seed) {
        this.random = new Random(seed);
        this.family = family;
    }

    PimMessage pim(PimType type) {
        return switch (type) {
            case HELLO -> hello();
            case REGISTER -> (flag() ? Register.of(data()) : Register.probe(address(), group())).withBorder(flag());
            case REGISTER_STOP -> RegisterStop.of(address(), group());
            case JOIN_PRUNE -> JoinPrune.of(address(), number(16), some(this::groupSet));
            case GRAFT -> JoinPrune.graft(address(), some(this::groupSet));
            case GRAFT_ACK -> JoinPrune.graft(address(), some(this::groupSet)).acknowledgement(address());
            case BOOTSTRAP ->
                Bootstrap.of(address(), number(8), maskLength(), number(16), some(this::bootstrapRange))
                        .withNoForward(flag());
            case ASSERT -> Assert.of(address(), group(), flag(), wide(31), wide(32));
            case CANDIDATE_RP_ADVERTISEMENT ->
                CandidateRpAdvertisement.of(address(), number(8), number(16), some(this::range));
            case STATE_REFRESH -> stateRefresh();
        };
    }

    /** Its times are ones that the wire can carry exactly. */
    MembershipMessage membership() {
        Version older = family == Family.IPV4 && flag() ? Version.V1 : Version.V2;
        long response = 100L * (1 + random.nextInt(127));
        return switch (random.nextInt(6)) {
            case 0 -> Query.of(group(), some(this::address), response, flag(), number(3), 1000L * number(7));
            case 1 -> Query.older(older, family.unspecified(), response);
            case 2 -> Query.older(Version.V2, group(), response);
            case 3 -> OlderReport.of(older, group());
            case 4 -> Leave.of(group());
            default ->
                Report.of(some(
                        () -> GroupRecord.of(RecordType.values()[random.nextInt(6)], group(), some(this::address))));
        };
    }

    AutoRpMessage autoRp() {
        List<AutoRpMessage.Rp> rps =
                some(() -> AutoRpMessage.Rp.of(address(), some(() -> AutoRpMessage.Range.of(range().range(), flag()))));
        return flag() ? AutoRpMessage.mapping(number(16), rps) : AutoRpMessage.announcement(number(16), rps);
    }

    IpPacket data() {
        return UdpDatagram.of(number(16), number(16), bytes(random.nextInt(100)))
                .toPacket(address(), group(), number(8))
                .withTrafficClass(number(8));
    }

    Address address() {
        byte[] bytes = bytes(family.bytes());
        for (int i = 0; i < bytes.length; i += 2) {
            if (flag()) { // Runs of zeros are what makes IPv6 text hard.
                bytes[i] = 0;
                bytes[i + 1] = 0;
            }
        }
        return Address.of(bytes);
    }

    private Hello hello() {
        Hello.Builder hello = Hello.builder().addresses(some(this::address)).bidirCapable(flag());
        List<Runnable> options = List.of(
                () -> hello.holdtimeSeconds(number(16)),
                () -> hello.lanPruneDelay(Hello.LanPruneDelay.of(flag(), number(15), number(16))),
                () -> hello.drPriority(wide(32)),
                () -> hello.generationId(wide(32)),
                () -> hello.stateRefreshIntervalSeconds(number(8)),
                () -> hello.unknownOptions(some(() -> Hello.UnknownOption.of(65_001 + number(8), bytes(number(3))))));
        options.stream().filter(option -> flag()).forEach(Runnable::run);
        return hello.build();
    }

    private StateRefresh stateRefresh() {
        return StateRefresh.builder(address(), group(), address())
                .rpt(flag())
                .preference(wide(31))
                .metric(wide(32))
                .maskLength(maskLength())
                .ttl(number(8))
                .pruneIndicator(flag())
                .pruneNow(flag())
                .assertOverride(flag())
                .intervalSeconds(number(8))
                .build();
    }

    private JoinPrune.GroupSet groupSet() {
        Supplier<EncodedSource> source = () -> EncodedSource.of(address(), flag(), flag(), flag());
        return JoinPrune.GroupSet.of(range(), some(source), some(source));
    }

    private Bootstrap.Range bootstrapRange() {
        List<Bootstrap.Rp> rps = some(() -> Bootstrap.Rp.of(address(), number(16), number(8)));
        return Bootstrap.Range.of(range(), rps.size() + number(4), rps);
    }

    private EncodedGroup range() {
        return EncodedGroup.of(Prefix.of(group(), Math.max(8, maskLength())), flag(), flag());
    }

    private Address group() {
        byte[] bytes = address().toBytes();
        bytes[0] = (byte) (family == Family.IPV4 ? 0xe0 | number(4) : 0xff);
        return Address.of(bytes);
    }

    private int maskLength() {
        return flag() ? family.bits() : random.nextInt(family.bits());
    }

    private <T> List<T> some(Supplier<T> item) {
        return Stream.generate(item).limit(random.nextInt(4)).toList();
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    private boolean flag() {
        return random.nextBoolean();
    }

    private int number(int bits) {
        return (int) wide(bits);
    }

    private long wide(int bits) {
        long max = (1L << bits) - 1;
        return flag() ? random.nextLong(max + 1) : flag() ? max : 0;
    }
}
