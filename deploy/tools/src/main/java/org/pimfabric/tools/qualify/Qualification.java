package org.pimfabric.tools.qualify;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.southbound.trial.Examination;
import org.pimfabric.southbound.trial.TrialRequest;
import org.pimfabric.southbound.trial.TrialResult;
import org.projectfloodlight.openflow.protocol.OFMessage;

/** All that trying a switch has shown. {@code packets} is empty if no packet could be sent through it. */
record Qualification(
        SwitchFacts facts, int firstTable, TrialResult trial, boolean ofdpa, Optional<PacketTrial.Outcome> packets) {
    private static final int OFDPA_ACL_TABLE = 60;
    private static final Duration TIME_TO_CLEAR_UP = Duration.ofSeconds(10);

    static Qualification of(SwitchConnection connection, SwitchFacts facts, int firstTable)
            throws IOException, InterruptedException {
        int priority = PipelineSettings.DEFAULT.lowestPriority();
        TrialRequest request = TrialRequest.of(facts.device(), facts.model(), firstTable, priority);
        TrialResult trial =
                run(connection, Examination.of(SwitchConnection.FACTORY, request, facts.ports(), facts.maxMeter(), 0));
        Abilities abilities = trial.abilities();
        if (!abilities.has(Ability.FLOWS)) {
            TrialRequest acl = TrialRequest.of(facts.device(), facts.model(), OFDPA_ACL_TABLE, priority);
            boolean ofdpa = run(connection, Examination.ofPunt(SwitchConnection.FACTORY, acl, facts.ports(), 1))
                    .abilities()
                    .has(Ability.FLOWS);
            return new Qualification(facts, firstTable, trial, ofdpa, Optional.empty());
        }
        // A packet enters at table 0, and nothing leads it on from there.
        return new Qualification(
                facts,
                firstTable,
                trial,
                false,
                firstTable > 0 || facts.ports().isEmpty()
                        ? Optional.empty()
                        : PacketTrial.run(connection, abilities, facts.ports().get(0), priority));
    }

    private static TrialResult run(SwitchConnection connection, Examination examination) throws IOException {
        try {
            connection.ask(OFMessage.class, examination.questions()).forEach(examination::hear);
        } finally {
            connection.extendDeadline(TIME_TO_CLEAR_UP);
            connection.askRaw(examination.removals());
        }
        TrialResult result = examination.result();
        if (result == null) {
            throw new IOException("the switch obeys another controller");
        }
        return result;
    }

    /** Each ability that it lacks, with how that showed. */
    Map<Ability, String> lacks() {
        Map<Ability, String> lacks = new TreeMap<>(trial.refused());
        packets.ifPresent(outcome -> lacks.putAll(outcome.lacks()));
        return lacks;
    }

    Abilities abilities() {
        Abilities unsized = Abilities.of(lacks().keySet(), false, Abilities.UNLIMITED, trial.maxGroups());
        // Streams have their rules in the first two tables.
        int maxFlows = IntStream.range(firstTable, firstTable + (unsized.labels() ? 2 : 1))
                .map(table -> facts.tableSizes().getOrDefault(table, Abilities.UNLIMITED))
                .min()
                .orElseThrow();
        return Abilities.of(unsized.lacking(), false, maxFlows, trial.maxGroups());
    }

    boolean isUsable() {
        return ofdpa || abilities().isUsable();
    }
}
