package org.pimfabric.southbound.topology;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.UnusedSwitch;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.abilities.SwitchProfile;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.southbound.Loop;
import org.pimfabric.southbound.packets.SwitchMaster;
import org.pimfabric.southbound.trial.TrialRequest;
import org.pimfabric.southbound.trial.TrialResult;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which of the connected switches are used, and what each is believed to be able to do. A switch is tried once
 * for each model and first table, and again from time to time only while it cannot be used.
 */
public final class SwitchAdmission {
    private static final Logger LOG = LoggerFactory.getLogger(SwitchAdmission.class);

    /** ONOS names a switch's master a moment before the switch has accepted it. */
    private static final long FIRST_GAP_MILLIS = 100;

    private static final long FIRST_GAP_AFTER_FAILURE_MILLIS = 2_000;
    private static final long LONGEST_GAP_MILLIS = 60_000;

    /** After so many requests, which take 13 s, a switch that has answered none is taken to have every ability. */
    private static final int PATIENCE = 7;

    /** Hears the decisions, on the loop. */
    public interface Listener {
        /** The reading has only the switches that are used. */
        void admitted(NetworkReading reading);

        /** Says once that a switch is not to be used. It may have been until now. */
        void rejected(String device);
    }

    /** The requests for one switch's trial, over one of its connections. */
    private static final class Requests {
        final long connection;
        int unanswered;
        int made;
        boolean waiting;

        Requests(long connection) {
            this.connection = connection;
        }
    }

    private final Loop loop;
    private final SwitchMaster master;
    private final Listener listener;
    private final Map<String, TrialResult> trials;
    private final Map<String, Abilities> used = new HashMap<>();
    private final Map<String, Requests> requests = new HashMap<>();
    private Map<String, UnusedSwitch> unused = Map.of();
    private Set<String> rejected = Set.of();
    private NetworkReading reading = new NetworkReading();
    private SwitchPolicy policy = SwitchPolicy.DEFAULT;

    /** Null while no interface is configured, for then the operator has not said which switches are ours. */
    private @Nullable PipelineSettings placement;

    public SwitchAdmission(Loop loop, SwitchMaster master, Network earlier, Listener listener) {
        this.loop = loop;
        this.master = master;
        this.listener = listener;
        trials = new HashMap<>(earlier.trials());
        earlier.topology()
                .switches()
                .forEach(device -> used.put(device, earlier.topology().abilitiesOf(device)));
    }

    /** Without interfaces the switches that are in use stay so, for their rules must be removed, and no other is taken. */
    public void configure(SwitchPolicy changed, PipelineSettings changedPlacement, boolean hasInterfaces) {
        policy = changed;
        placement = hasInterfaces ? changedPlacement : null;
        review();
    }

    public void read(NetworkReading changed) {
        reading = changed;
        review();
    }

    public void examined(String device, TrialResult result) {
        Requests made = requests.get(device);
        if (made == null) {
            return;
        }
        made.unanswered = 0;
        if (!result.equals(trials.put(device, result))) {
            made.made = 0;
            result.abilities()
                    .lacks()
                    .forEach(lack -> LOG.warn(
                            "{} lacks {}, as {}: {}",
                            device,
                            lack.word(),
                            result.refused().get(lack),
                            lack.effect()));
        }
        review();
    }

    /** Forgets a switch that the operator has removed from ONOS. It is tried anew when it comes back. */
    public void remove(String device) {
        reading = reading.only(Sets.difference(reading.switches.keySet(), Set.of(device)));
        trials.remove(device);
        used.remove(device);
        requests.remove(device);
    }

    public Map<String, TrialResult> trialsOf(Collection<String> devices) {
        return Maps.filterKeys(trials, Set.copyOf(devices)::contains);
    }

    public List<UnusedSwitch> unused() {
        return List.copyOf(unused.values());
    }

    /** Returns what a switch lacks, each with how that is known. */
    public Map<Ability, String> lacksOf(String device, Abilities abilities) {
        TrialResult trial = policy.profileOf(device).trial() && !abilities.isOfdpa() ? trials.get(device) : null;
        Map<Ability, String> lacks = new EnumMap<>(Ability.class);
        for (Ability lack : abilities.lacks()) {
            String otherwise =
                    abilities.isOfdpa() && !Abilities.OFDPA.has(lack) ? "it is OF-DPA" : "its profile says so";
            lacks.put(lack, trial == null ? otherwise : trial.refused().getOrDefault(lack, otherwise));
        }
        return lacks;
    }

    private void review() {
        Map<String, UnusedSwitch> left = new TreeMap<>();
        Set<String> undecided = new HashSet<>();
        reading.switches.forEach((device, facts) -> {
            UnusedSwitch barred = barred(device, facts);
            Abilities found = barred == null ? find(device, facts) : null;
            if (barred != null) {
                left.put(device, barred);
            } else if (found == null) {
                undecided.add(device);
                String reason = placement == null ? "no interface is configured yet" : "it is still being tried";
                left.put(device, UnusedSwitch.of(device, facts.name, reason, false));
            } else if (found.isUsable()) {
                facts.abilities = found;
                used.put(device, found);
            } else {
                left.put(device, UnusedSwitch.of(device, facts.name, whyUnusable(device, found), true));
            }
        });
        unused = left;
        Set<String> before = rejected;
        rejected = Set.copyOf(Sets.difference(left.keySet(), undecided));
        for (String device : Sets.difference(rejected, before)) {
            LOG.info(
                    "{} is not used, because {}",
                    device,
                    Objects.requireNonNull(left.get(device)).reason());
            used.remove(device);
            listener.rejected(device);
        }
        listener.admitted(reading.only(Sets.difference(reading.switches.keySet(), left.keySet())));
    }

    private @Nullable UnusedSwitch barred(String device, NetworkReading.Connected facts) {
        if (!policy.allows(device)) {
            return UnusedSwitch.of(device, facts.name, "it is not listed in dataPlane.switches", false);
        }
        return facts.outdatedProtocol == null
                ? null
                : UnusedSwitch.of(
                        device,
                        facts.name,
                        "it speaks OpenFlow " + facts.outdatedProtocol + ", not 1.3 or later",
                        false);
    }

    /** Returns null while it is not known. What an earlier trial showed holds until the next is over. */
    private @Nullable Abilities find(String device, NetworkReading.Connected facts) {
        SwitchProfile profile = policy.profileOf(device);
        PipelineSettings place = placement;
        if (place == null) {
            return used.get(device);
        }
        if (facts.ofdpa || !profile.trial()) {
            return profile.correct(facts.ofdpa ? Abilities.OFDPA : Abilities.ALL);
        }
        TrialResult trial = trials.get(device);
        Abilities found = trial == null ? null : profile.correct(trial.abilities());
        String subject = facts.model + " / table " + place.firstTable();
        if (trial != null && trial.subject().equals(subject) && found != null && found.isUsable()) {
            requests.remove(device);
            return found;
        }
        Requests made = requests.get(device);
        if (made == null || made.connection != facts.connection) {
            made = new Requests(facts.connection);
            requests.put(device, made);
        }
        if (!made.waiting) {
            boolean hasFailed = trial != null && trial.subject().equals(subject);
            request(TrialRequest.of(device, subject, place.firstTable(), place.lowestPriority()), made, hasFailed);
        }
        return found != null ? found : made.unanswered > PATIENCE ? profile.correct(Abilities.ALL) : used.get(device);
    }

    private void request(TrialRequest request, Requests made, boolean hasFailed) {
        long first = hasFailed ? FIRST_GAP_AFTER_FAILURE_MILLIS : FIRST_GAP_MILLIS;
        long gap = Math.min(first << Math.min(made.made++, Short.SIZE), LONGEST_GAP_MILLIS);
        if (made.unanswered++ == PATIENCE && !trials.containsKey(request.device())) {
            LOG.warn("{} does not answer its trial, and is taken to have every ability", request.device());
        }
        made.waiting = true;
        loop.schedule(gap, () -> {
            made.waiting = false;
            review();
        });
        master.examine(request);
    }

    private String whyUnusable(String device, Abilities found) {
        Map<Ability, String> lacks = lacksOf(device, found);
        return lacks.containsKey(Ability.FLOWS)
                ? "it takes no basic flow (" + lacks.get(Ability.FLOWS) + "); if it is OF-DPA, give it that driver"
                : "it lacks both groups and several-outputs, and so cannot copy a packet";
    }
}
