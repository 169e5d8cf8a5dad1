package org.pimfabric.southbound.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.projectfloodlight.openflow.protocol.OFBadRequestCode;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFactories;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFFlowModFailedCode;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterMod;
import org.projectfloodlight.openflow.protocol.OFMeterModFailedCode;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.types.OFPort;

/** The answers that the lab's relay does not give. */
class ExaminationTest {
    private static final OFFactory FACTORY = OFFactories.getFactory(OFVersion.OF_13);

    private final Examination examination = Examination.of(
            FACTORY, TrialRequest.of("of:1", "a model", 0, 39_000), List.of(OFPort.of(1), OFPort.of(2)), 100, 0);

    private <M extends OFMessage> List<M> asked(Class<M> kind) {
        return examination.questions().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    private void refuseEveryFlow(OFErrorMsg.Builder error) {
        asked(OFFlowAdd.class)
                .forEach(flow -> examination.hear(error.setXid(flow.getXid()).build()));
    }

    @Test
    void aRuleThatIsHeldWithoutItsActionShowsALack() {
        List<OFFlowStatsEntry> held = asked(OFFlowAdd.class).stream()
                .map(flow -> FACTORY.buildFlowStatsEntry()
                        .setCookie(flow.getCookie())
                        .setTableId(flow.getTableId())
                        .setMatch(flow.getMatch())
                        .setInstructions(flow.toString().contains("DecNwTtl") ? List.of() : flow.getInstructions())
                        .build())
                .toList();

        examination.hear(FACTORY.buildFlowStatsReply()
                .setXid(asked(OFFlowAdd.class).get(0).getXid())
                .setEntries(held)
                .build());

        assertThat(examination.result().refused())
                .isEqualTo(Map.of(Ability.TTL_DECREMENT, "it changed a trial rule without an error"));
    }

    @Test
    void aFullTableShowsNoLack() {
        refuseEveryFlow(FACTORY.errorMsgs().buildFlowModFailedErrorMsg().setCode(OFFlowModFailedCode.TABLE_FULL));

        assertThat(examination.result().abilities()).isEqualTo(Abilities.ALL);
    }

    @Test
    void aSwitchWithAnotherMasterShowsNothing() {
        refuseEveryFlow(FACTORY.errorMsgs().buildBadRequestErrorMsg().setCode(OFBadRequestCode.IS_SLAVE));

        assertThat(examination.result()).isNull();
    }

    @Test
    void aMeterThatWasThereBeforeIsLeftThere() {
        assertThat(examination.removals()).anyMatch(OFMeterMod.class::isInstance);

        examination.hear(FACTORY.errorMsgs()
                .buildMeterModFailedErrorMsg()
                .setXid(asked(OFMeterMod.class).get(0).getXid())
                .setCode(OFMeterModFailedCode.METER_EXISTS)
                .build());

        assertThat(examination.removals()).noneMatch(OFMeterMod.class::isInstance);
    }
}
