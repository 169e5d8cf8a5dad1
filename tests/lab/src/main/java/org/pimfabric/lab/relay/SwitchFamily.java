package org.pimfabric.lab.relay;

import org.jspecify.annotations.Nullable;
import org.pimfabric.lab.relay.Addition.Kind;

/** What each family of switches refuses, by its maker's documents. docs/switches.md has the sources. */
public enum SwitchFamily implements Restrictions {
    ARUBA,
    OLDER_HP,
    ALLIED_TELESIS,
    DELL_N,
    DELL_OS10,
    ONYX,

    /** Its tables are flattened into one small one, which is for the scenario to limit. */
    PICOS,
    NOVIFLOW,
    OFDPA;

    @Override
    public @Nullable SwitchError refusalOf(Addition added) {
        boolean group = added.kind() == Kind.GROUP;
        boolean goesOn = added.instructions().contains(Addition.GOTO_TABLE);
        return switch (this) {
            case ARUBA ->
                SwitchError.BAD_ACTION.when(added.has(Action.DECREMENT_TTL)
                        || (goesOn && added.has(Action.GROUP))
                        || (group && !added.onlyHas(Action.OUTPUT))
                        || (group && added.actions().stream().anyMatch(action -> action.isOutputTo(Action.IN_PORT))));
            case OLDER_HP -> SwitchError.CHAINING_UNSUPPORTED.when(group && added.has(Action.GROUP));
            case ALLIED_TELESIS -> SwitchError.BAD_ACTION.when(added.has(Action.DECREMENT_TTL));
            case DELL_N -> SwitchError.BAD_TABLE.when(goesOn || (added.kind() == Kind.FLOW && added.id() > 0));
            case DELL_OS10 -> group ? SwitchError.BAD_REQUEST : SwitchError.UNSUPPORTED_INSTRUCTION.when(goesOn);
            case ONYX ->
                SwitchError.BAD_ACTION.when(group
                        && !(added.groupType() == Addition.FAST_FAILOVER
                                ? added.onlyHas(Action.OUTPUT)
                                : added.onlyHas(Action.OUTPUT, Action.SET_FIELD)));
            case PICOS, NOVIFLOW -> null;
            case OFDPA -> OfdpaRestrictions.refusalOf(added);
        };
    }
}
