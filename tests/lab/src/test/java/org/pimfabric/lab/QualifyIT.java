package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Namespace;
import org.pimfabric.lab.relay.Refuser.Manner;
import org.pimfabric.lab.relay.SwitchFamily;

/** {@code deploy/pimfabric qualify}, with one spare switch and no ONOS. */
@InLab
class QualifyIT {
    private Lab lab;
    private Switch spare;
    private Namespace namespace;

    @BeforeEach
    void describe(Lab opened) {
        lab = opened;
        Fabric fabric = lab.fabric("spare");
        spare = fabric.at("spare");
        List.of("one", "two", "three").forEach(name -> fabric.edge(name, "spare", "198.18.1.1/24"));
        namespace = Namespace.create(Devices.newName("qualify"));
        lab.onCloseLast(namespace::delete);
        // Open vSwitch drops its flows when it is first given a controller.
        spare.connect(namespace);
    }

    private String qualify(String... options) {
        List<String> command = new ArrayList<>(
                List.of(Site.project().resolve("deploy/pimfabric").toString(), "qualify"));
        command.addAll(List.of(options));
        return Command.run(namespace.wrap(command));
    }

    private static List<String> lacksIn(JsonNode report) {
        return report.path("lacks").findValuesAsText("ability");
    }

    @ParameterizedTest
    @MethodSource("org.pimfabric.lab.FamilyFacts#plainOpenFlow")
    void itTellsTheFamiliesApartAndLeavesNothingBehind(FamilyFacts facts) {
        spare.refuses(facts.family(), facts.manner());

        JsonNode report = Json.answer(qualify("--json"));

        assertThat(lacksIn(report)).isEqualTo(facts.lacks());
        assertThat(report.path("pipeline").asText()).isEqualTo(facts.pipeline());
        assertThat(report.path("givesCookie").asBoolean()).isTrue();
        assertThat(report.at("/profile/maxFlows").isMissingNode()).isTrue();
        assertThat(spare.flows()).isEmpty();
        assertThat(spare.groups()).isEmpty();
        assertThat(spare.meters()).doesNotContain("meter=");
    }

    @Test
    void itTellsOfdpaByItsAclTable() {
        spare.refuses(SwitchFamily.OFDPA, Manner.BY_ERROR);

        assertThat(qualify()).contains("Pipeline: ofdpa", "\"driver\": \"ofdpa3\"");
        assertThat(spare.flows()).isEmpty();
    }

    @Test
    void itTellsPicosByItsSizeAndPrintsAProfileThatCheckAccepts() {
        spare.refuses(SwitchFamily.PICOS, Manner.BY_ERROR);
        spare.limitsTable(0, 1_024);

        String pasted = qualify()
                .lines()
                .filter(line -> line.contains("\"profiles\""))
                .findFirst()
                .orElseThrow();

        assertThat(pasted).contains(spare.id(), "\"maxFlows\":1024");
        Path file = lab.file("netcfg.json");
        Io.write(file, "{\"apps\": {\"org.pimfabric\": {\"pim\": {\"dataPlane\": {" + pasted + "}}}}}");
        assertThat(Command.line(Site.project().resolve("deploy/pimfabric") + " check " + file))
                .contains("is valid");
    }

    @Test
    void itBelievesAPacketRatherThanARuleThatIsHeld() {
        // The trial's packet is the last 74 bytes, and was sent with a TTL of 9.
        spare.tampersWithPacketIns(message -> message[message.length - 74 + 22] = 9);

        assertThat(lacksIn(Json.answer(qualify("--json")))).containsExactly("ttl-decrement");
    }

    @Test
    void itWritesNothingToASwitchThatHoldsOtherRules() {
        spare.ofctl("add-flow", "priority=5,in_port=1,actions=2");

        assertThatThrownBy(this::qualify).hasMessageContainingAll("is not empty", "--force");
        assertThat(spare.ruleChanges()).isZero();
    }

    @Test
    void whenToldToGoOnItLeavesTheOtherRules() {
        spare.ofctl("add-flow", "priority=5,in_port=1,actions=2");

        assertThat(qualify("--force")).contains("Lacks:    nothing");
        assertThat(spare.flows()).singleElement().asString().contains("priority=5,in_port=1");
    }

    @Test
    void itSaysThatOpenFlow10WillNotDo() {
        spare.speaksOpenFlow10();

        assertThatThrownBy(this::qualify).hasMessageContaining("does not offer OpenFlow 1.3; its newest is 1.0");
    }
}
