package org.pimfabric.bench;

import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;

/** Between a full Ethernet frame and a message, checksums included. */
@State(Scope.Thread)
public class CodecBenchmark {
    private final JoinPrune joins = Joins.message(0, Joins.PER_MESSAGE, true);
    private final byte[] joinFrame = Joins.frame(0, Joins.PER_MESSAGE, true);
    private final byte[] reportFrame = Joins.frame(MembershipCodec.encode(
            Report.of(IntStream.range(0, Joins.PER_MESSAGE)
                    .mapToObj(i -> GroupRecord.of(RecordType.ALLOW, Joins.group(i), Joins.source(i)))
                    .toList()),
            Joins.NEIGHBOR));

    @Benchmark
    public PimMessage decodeJoins() {
        return EthernetFrame.decode(joinFrame)
                .then(EthernetFrame::ipPacket)
                .then(PimCodec::decode)
                .value();
    }

    @Benchmark
    public byte[] encodeJoins() {
        return Joins.frame(PimCodec.encode(joins, Joins.NEIGHBOR));
    }

    @Benchmark
    public MembershipMessage decodeReport() {
        return EthernetFrame.decode(reportFrame)
                .then(EthernetFrame::ipPacket)
                .then(MembershipCodec::decode)
                .value();
    }
}
