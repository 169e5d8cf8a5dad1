package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneAll;

import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Scenario;

/** A message costs what it holds and what it changes: with forty times the state around it, it costs much the same. */
@ExtendWith(Steps.class)
class CostTest extends Scenario {
    private static final int LITTLE = 50;
    private static final int MUCH = 40 * LITTLE;

    /** {@code addState} is given the number of each piece of state to make. A deeper search tree may cost a little. */
    private void assertCostIsIndependentOf(IntConsumer addState, Runnable message) {
        IntStream.range(0, LITTLE).forEach(addState);
        message.run();
        long amongLittle = Steps.of(message);
        IntStream.range(LITTLE, MUCH).forEach(addState);
        message.run();
        assertThat(Steps.of(message)).isLessThan(2 * amongLittle);
    }

    private Address nth(String firstTwoBytes, int index) {
        return address(firstTwoBytes + "." + (1 + index / 250) + "." + (1 + index % 250));
    }

    @ParameterizedTest
    @ValueSource(strings = {"IS_EX", "TO_EX", "TO_IN", "BLOCK"})
    void aRecordDoesNotCostTheSourcesOfItsGroup(String type) {
        assertCostIsIndependentOf(
                index -> receiver.sends(Report.of(GroupRecord.of(RecordType.ALLOW, group, nth("10.8", index)))),
                () -> receiver.sends(
                        Report.of(Collections.nCopies(20, GroupRecord.of(RecordType.valueOf(type), group)))));
    }

    @Test
    void aSourcelessRequestThatComesAndGoesDoesNotCostTheSourcesOfItsGroup() {
        assertCostIsIndependentOf(
                index -> receiver.sends(Report.of(GroupRecord.of(RecordType.ALLOW, ssmGroup, nth("10.8", index)))),
                () -> receiver.sends(Report.of(
                        GroupRecord.of(RecordType.IS_EX, ssmGroup), GroupRecord.of(RecordType.TO_IN, ssmGroup))));
    }

    @Test
    void aJoinForEveryGroupOfAnRpDoesNotCostTheGroups() {
        assertCostIsIndependentOf(index -> receiver.joins(nth("239.2", index)), () -> downstream.sends(joinAll(rp)));
    }

    @Test
    void aJoinAndAPruneForAnUnknownRpDoNotCostTheGroupsOfAnother() {
        Address unknown = address("10.9.9.9");
        assertCostIsIndependentOf(index -> receiver.joins(nth("239.2", index)), () -> {
            downstream.sends(joinAll(unknown));
            downstream.sends(pruneAll(unknown));
        });
    }

    @Test
    void aLinkGoingDownCostsItsGroupsPlusItsRpsAndNotTheirProduct() {
        for (int index = 0; index < MUCH; index++) {
            receiver.joins(nth("239.2", index));
            downstream.sends(joinAll(nth("10.9", index)));
        }
        assertThat(Steps.of(sourceSide::goesDown)).isLessThan(2 * MUCH * 2_000);
    }

    @Test
    void aRepeatedJoinOrAssertOfTheSharedTreeDoesNotCostItsSources() {
        receiver.joins(group);
        rpSibling.hello();
        assertCostIsIndependentOf(index -> rpNeighbor.sendsData(nth("10.8", index), group), () -> {
            downstream.sends(joinShared(rp, group));
            rpSibling.assertsShared(anySource, group, BETTER);
        });
    }

    @Test
    void aNeighbourThatComesAndGoesDoesNotCostTheRoutesThatLeadElsewhere() {
        assertCostIsIndependentOf(index -> receiver.joins(nth("10.8", index), ssmGroup), () -> {
            rival.hello(options -> options.addresses(List.of(upstream.address())))
                    .saysGoodbye();
        });
    }

    @Test
    void aHelloDoesNotCostTheAddressesOfOtherNeighbours() {
        rig.configure(config ->
                config.limits(Limits.builder().neighborsPerInterface(50).build()));
        List<Peer> others = IntStream.range(0, LITTLE - 1)
                .mapToObj(index -> downlink.peer("10.0.3." + (20 + index)).hello())
                .toList();
        assertCostIsIndependentOf(
                index -> others.get(index % others.size())
                        .hello(options -> options.addresses(IntStream.rangeClosed(0, index / others.size())
                                .mapToObj(each -> nth("10." + (100 + index % others.size()), each))
                                .toList())),
                downstream::hello);
    }

    private void announce(int tag, Address one, String groups) {
        Bootstrap.Range range = Bootstrap.Range.of(
                EncodedGroup.of(rig.addresses.prefix(groups)), List.of(Bootstrap.Rp.of(one, 150, 1)));
        rpNeighbor.sends(Bootstrap.of(address("10.9.0.50"), 64, family.bits() - 2, tag, List.of(range)));
    }

    @Test
    void aChangeOfRpCostsNeitherOtherMappingsNorTheGroupsOutsideItsRange() {
        assertCostIsIndependentOf(
                index -> {
                    receiver.joins(nth("239.2", index));
                    announce(index, rp, "238.1." + index / 250 + "." + index % 250 + "/32");
                },
                () -> {
                    announce(60_000, rp, "237.0.0.0/8");
                    announce(60_001, address("10.9.0.2"), "237.0.0.0/8");
                });
    }

    @Test
    void anAdvertisementDoesNotCostTheOtherCandidates() {
        rig.configure(config -> config.rp(RpConfig.builder()
                .candidateBsrs(List.of(CandidateBsr.of(hosts.address(), 1)))
                .build()));
        clock.advance(6 * SECOND);
        IntConsumer advertise = index -> rpNeighbor.relays(
                CandidateRpAdvertisement.of(nth("10.9", index), 1, 150, List.of()), rp, hosts.address());
        assertCostIsIndependentOf(advertise, () -> advertise.accept(0));
    }
}
