package org.pimfabric.southbound.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.southbound.FakeOnos.SWITCH;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.UnusedSwitch;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.abilities.SwitchProfile;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.southbound.ManualLoop;
import org.pimfabric.southbound.packets.LocalMaster;
import org.pimfabric.southbound.trial.TrialRequest;
import org.pimfabric.southbound.trial.TrialResult;

class SwitchAdmissionTest implements SwitchAdmission.Listener {
    private final ManualLoop loop = new ManualLoop();
    private final List<TrialRequest> requests = new ArrayList<>();
    private final List<String> rejected = new ArrayList<>();
    private final NetworkReading.Connected facts = new NetworkReading.Connected();
    private SwitchAdmission admission = admission(Network.EMPTY);
    private Abilities admitted;

    private SwitchAdmission admission(Network earlier) {
        return new SwitchAdmission(loop, new LocalMaster(null, requests::add), earlier, this);
    }

    @Override
    public void admitted(NetworkReading reading) {
        admitted = reading.switches.containsKey(SWITCH) ? facts.abilities : null;
    }

    @Override
    public void rejected(String device) {
        rejected.add(device);
    }

    private void connect(SwitchPolicy policy) {
        admission.configure(policy, PipelineSettings.DEFAULT, true);
        NetworkReading reading = new NetworkReading();
        facts.connection++;
        reading.switches.put(SWITCH, facts);
        admission.read(reading);
    }

    private void answer(Ability... lacks) {
        Map<Ability, String> refused = Stream.of(lacks).collect(Collectors.toMap(lack -> lack, lack -> "it refused"));
        admission.examined(
                SWITCH, TrialResult.of(requests.get(requests.size() - 1).subject(), refused, Abilities.UNLIMITED));
    }

    private static SwitchPolicy profile(boolean trial, Set<Ability> has, Set<Ability> lacks) {
        return SwitchPolicy.of(null, Map.of(SWITCH, SwitchProfile.of(trial, has, lacks, null, null)));
    }

    @Test
    void aSwitchIsUsedOnlyAfterItsTrialAndIsNotTriedAgainByThisLeaderOrTheNext() {
        connect(SwitchPolicy.DEFAULT);
        assertThat(admitted).isNull();
        answer(Ability.TABLES);
        assertThat(admitted).isEqualTo(Abilities.without(Ability.TABLES));

        connect(SwitchPolicy.DEFAULT);
        loop.runFor(100_000);
        admission = admission(Network.EMPTY.withTrials(admission.trialsOf(List.of(SWITCH))));
        connect(SwitchPolicy.DEFAULT);

        assertThat(requests).hasSize(1);
        assertThat(admitted).isEqualTo(Abilities.without(Ability.TABLES));
    }

    @Test
    void newSoftwareIsTriedWhileTheSwitchStaysInUse() {
        connect(SwitchPolicy.DEFAULT);
        answer(Ability.TABLES);

        facts.model = "newer";
        connect(SwitchPolicy.DEFAULT);
        assertThat(admitted).isEqualTo(Abilities.without(Ability.TABLES));
        answer();
        assertThat(admitted).isEqualTo(Abilities.ALL);
    }

    @Test
    void theProfileWins() {
        connect(profile(true, Set.of(Ability.TABLES), Set.of(Ability.METERS)));
        answer(Ability.TABLES, Ability.IPV6);

        assertThat(admission.lacksOf(SWITCH, admitted))
                .isEqualTo(Map.of(Ability.METERS, "its profile says so", Ability.IPV6, "it refused"));
    }

    @Test
    void aProfileMayForbidTheTrial() {
        connect(profile(false, Set.of(), Set.of(Ability.METERS)));

        assertThat(requests).isEmpty();
        assertThat(admitted).isEqualTo(Abilities.without(Ability.METERS));
    }

    @Test
    void aSwitchThatTakesNothingIsRejectedAndTriedAgainLater() {
        connect(SwitchPolicy.DEFAULT);
        answer(Ability.FLOWS);
        assertThat(admission.unused()).singleElement().matches(UnusedSwitch::isFault);
        assertThat(rejected).containsExactly(SWITCH);

        loop.runFor(1_000);
        answer();
        assertThat(requests).hasSize(2);
        assertThat(admitted).isEqualTo(Abilities.ALL);
    }

    @Test
    void aSwitchThatNeverAnswersIsUsedAfterAll() {
        connect(SwitchPolicy.DEFAULT);
        loop.runFor(12_000);
        assertThat(admitted).isNull();

        loop.runFor(1_000);
        assertThat(admitted).isEqualTo(Abilities.ALL);
    }

    @Test
    void nothingIsTriedThatIsUnlistedOrTooOldOrBeforeThereIsAnInterface() {
        connect(SwitchPolicy.of(List.of("of:0000000000000002"), Map.of()));
        admission.configure(SwitchPolicy.DEFAULT, PipelineSettings.DEFAULT, false);
        facts.outdatedProtocol = "1.0";
        connect(SwitchPolicy.DEFAULT);
        loop.runFor(100_000);

        assertThat(requests).isEmpty();
        assertThat(admission.unused())
                .map(UnusedSwitch::reason)
                .containsExactly("it speaks OpenFlow 1.0, not 1.3 or later");
    }
}
