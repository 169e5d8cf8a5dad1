package org.pimfabric.southbound.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.southbound.pipeline.HardwareDriver.DEVICE;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.onlab.packet.VlanId;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.driver.extensions.OfdpaSetVlanVid;
import org.onosproject.net.PortNumber;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flowobjective.DefaultForwardingObjective;
import org.onosproject.net.flowobjective.DefaultNextObjective;
import org.onosproject.net.flowobjective.DefaultNextTreatment;
import org.onosproject.net.flowobjective.ForwardingObjective;
import org.onosproject.net.flowobjective.NextObjective;
import org.onosproject.net.group.GroupDescription;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;

/** No hardware has been tried. This holds the pipeline to what ONOS's drivers for it would write. */
class OfdpaHardwareTest {
    private static final ApplicationId APP = new DefaultApplicationId(77, "org.pimfabric");
    private static final VlanId INSIDE = VlanId.vlanId((short) 4094);
    private static final Mac OURS = Mac.parse("02:00:00:00:00:01");

    static Stream<Named<Driver>> drivers() {
        return Stream.of(HardwareDriver.OFDPA2, HardwareDriver.OFDPA3, HardwareDriver.OF_A_VENDOR)
                .map(driver -> Named.of(driver.name(), driver));
    }

    private static Pipeline pipelineOf(Driver driver) {
        return PipelineKind.pipelineFor(DEVICE, driver, APP, PipelineSettings.DEFAULT, Abilities.OFDPA);
    }

    private static Flow.Key streamIn(int vlan) {
        return Flow.Key.of(
                DEVICE.toString(),
                0,
                41_000,
                Match.builder()
                        .inPort(1L)
                        .vlan(vlan)
                        .etherType(Match.IPV4)
                        .source(Address.parse("192.0.2.9"))
                        .destination(Prefix.parse("232.1.1.1/32"))
                        .build());
    }

    @ParameterizedTest
    @MethodSource("drivers")
    void theDriverTakesTheFilteringObjectivesAndItsRulesAreKnownAgain(Driver driver) {
        HardwareDriver onos = new HardwareDriver(driver);
        VlanFilter tagged = pipelineOf(driver).filterOf(Flow.dropping(streamIn(20)));
        VlanFilter untagged = pipelineOf(driver).filterOf(Flow.dropping(streamIn(Match.UNTAGGED)));

        onos.pipeliner.filter(tagged.toObjective(APP).add());
        onos.pipeliner.filter(untagged.toObjective(APP).add());
        assertThat(onos.rules)
                .map(VlanFilter::behind)
                .containsExactlyInAnyOrder(tagged, untagged, untagged.companion());

        onos.pipeliner.filter(untagged.toObjective(APP).remove());
        assertThat(onos.rules).map(VlanFilter::behind).containsExactly(tagged);
    }

    @ParameterizedTest
    @MethodSource("drivers")
    void anAclEntryIsTheOneThatTheDriverMakesOfAForwardingObjective(Driver driver) {
        HardwareDriver onos = new HardwareDriver(driver);
        Flow punt = Flow.punting(streamIn(Match.UNTAGGED), Meter.of(Budget.MISS, 100));

        onos.pipeliner.forward(DefaultForwardingObjective.builder()
                .fromApp(APP)
                .withFlag(ForwardingObjective.Flag.VERSATILE)
                .withPriority(41_000)
                .withSelector(Selectors.allButVlan(punt.key().match())
                        .matchVlanId(INSIDE)
                        .build())
                .withTreatment(
                        DefaultTrafficTreatment.builder().punt().wipeDeferred().build())
                .add());

        FlowRule ours = pipelineOf(driver).rule(punt, 0, null, null);
        assertThat(onos.rules)
                .containsExactly(ours)
                .allMatch(rule -> rule.treatment().equals(ours.treatment()));
    }

    @ParameterizedTest
    @MethodSource("drivers")
    void anL2InterfaceGroupIsTheOneThatTheDriverMakesOfANextObjective(Driver driver) {
        HardwareDriver onos = new HardwareDriver(driver);

        onos.pipeliner.next(DefaultNextObjective.builder()
                .fromApp(APP)
                .withId(1)
                .withType(NextObjective.Type.SIMPLE)
                .withMeta(DefaultTrafficSelector.builder().matchVlanId(INSIDE).build())
                .addTreatment(DefaultNextTreatment.of(DefaultTrafficTreatment.builder()
                        .popVlan()
                        .setOutput(PortNumber.portNumber(7))
                        .build()))
                .add());

        GroupShape ours =
                pipelineOf(driver).groupOf(Flow.forwarding(streamIn(Match.UNTAGGED), List.of(Bucket.unchanged(7))));
        GroupDescription theirs = onos.groups.get(0);
        assertThat(ours.id(123)).isEqualTo(theirs.givenGroupId());
        assertThat(ours.toBuckets(List.of())).isEqualTo(theirs.buckets().buckets());
        assertThat(pipelineOf(driver).keeps(theirs)).isTrue();
    }

    @ParameterizedTest
    @MethodSource("drivers")
    void aCopyRoutedBackOutOfItsPortNamesThePortAndSetsItsVlanAsHardwareNeeds(Driver driver) {
        Bucket hairpin = Bucket.of(1, OURS, 20, 30).forPacketsFrom(1);

        GroupShape multicast = pipelineOf(driver).groupOf(Flow.forwarding(streamIn(20), List.of(hairpin)));

        GroupShape routing = multicast.chained().get(0);
        GroupId port = new GroupId(routing.chained().get(0).id(0));
        assertThat(List.of(multicast.id(0x5123_4567), routing.id(0x5123_4568), port.id()))
                .containsExactly(0x6014_4567, 0x5123_4568, 0x001e_0001);
        TrafficTreatment.Builder routed = DefaultTrafficTreatment.builder().setEthSrc(Selectors.mac(OURS));
        VlanId out = VlanId.vlanId((short) 30);
        if (driver == HardwareDriver.OFDPA2) {
            routed.extension(new OfdpaSetVlanVid(out), DEVICE);
        } else {
            routed.setVlanId(out);
        }
        assertThat(routing.toBuckets(List.of(port)).get(0).treatment())
                .isEqualTo(routed.group(port).build());
    }
}
