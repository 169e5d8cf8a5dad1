package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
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
}
