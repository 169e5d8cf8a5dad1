package org.pimfabric.diagnosis.explain;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.diagnosis.explain.Explanation.Check;
import org.pimfabric.diagnosis.explain.Explanation.Step;
import org.pimfabric.diagnosis.explain.Explanation.Verdict;
import org.pimfabric.packet.Address;

/** An explanation in the making. Its methods return whether the walk goes on, so that checks chain with "and". */
final class Findings {
    private final List<Step> steps = new ArrayList<>();
    private Verdict verdict = Verdict.ARRIVES;
    private @Nullable String advice;

    boolean pass(Check check, String text) {
        steps.add(Step.of(check, true, text));
        return true;
    }

    boolean stop(Check check, Verdict why, String text, String whatToDo) {
        steps.add(Step.of(check, false, text));
        verdict = why;
        advice = whatToDo;
        return false;
    }

    /** Ends a walk that was stopped. */
    Explanation stopped(@Nullable Address source, @Nullable String interfaceName) {
        return conclude(source, interfaceName, steps.get(steps.size() - 1).text());
    }

    Explanation conclude(@Nullable Address source, @Nullable String interfaceName, String summary) {
        return Explanation.of(source, interfaceName, verdict, summary, advice, List.copyOf(steps));
    }
}
