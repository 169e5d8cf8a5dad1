package org.pimfabric.lab.relay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What OF-DPA 2.01 refuses in single messages. How the VLANs of an L3 multicast group's L3 interface groups relate takes
 * several, and is checked by the pipeline's unit tests.
 */
final class OfdpaRestrictions {
    private static final int FIRST_TABLE_WITH_ACTIONS = 10;
    private static final int L2_INTERFACE = 0;
    private static final int L3_INTERFACE = 5;
    private static final int L3_MULTICAST = 6;
    private static final int VLAN_BITS = 0xfff;

    private OfdpaRestrictions() {}

    static @Nullable SwitchError refusalOf(Addition added) {
        return switch (added.kind()) {
            case FLOW ->
                SwitchError.BAD_TABLE.when(added.id() < FIRST_TABLE_WITH_ACTIONS
                        && (added.id() > 0 || !added.actions().isEmpty()));
            case GROUP -> SwitchError.INVALID_GROUP.when(!isLegal(added));
            case METER -> null;
        };
    }

    private static boolean isLegal(Addition group) {
        List<Integer> chained = group.actions().stream()
                .filter(action -> action.type() == Action.GROUP)
                .map(Action::argument)
                .toList();
        return switch (typeOf(group.id())) {
            case L3_INTERFACE ->
                group.onlyHas(Action.SET_FIELD, Action.GROUP)
                        && chained.size() == 1
                        && typeOf(chained.get(0)) == L2_INTERFACE
                        && group.actions().stream()
                                .anyMatch(action -> action.type() == Action.SET_FIELD
                                        && action.argument() == Action.VLAN_FIELD
                                        && (action.value() & VLAN_BITS) == vlanOf(chained.get(0)));
            case L3_MULTICAST ->
                group.onlyHas(Action.GROUP)
                        && chained.stream()
                                .allMatch(next -> typeOf(next) == L3_INTERFACE
                                        || (typeOf(next) == L2_INTERFACE && vlanOf(next) == vlanOf(group.id())));
            default -> true;
        };
    }

    private static int typeOf(int group) {
        return group >>> 28;
    }

    private static int vlanOf(int group) {
        return group >>> 16 & VLAN_BITS;
    }
}
