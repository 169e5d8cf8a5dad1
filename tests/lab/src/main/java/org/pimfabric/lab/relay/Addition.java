package org.pimfabric.lab.relay;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A flow, group or meter that the controller adds, by OpenFlow 1.3. What does not apply to its kind is empty or zero. */
@SuppressWarnings("ArrayRecordComponent") // Additions are never compared.
public record Addition(
        Kind kind,
        int id,
        int groupType,
        Set<Integer> instructions,
        List<Action> actions,
        List<List<Action>> buckets,
        byte[] match) {
    public enum Kind {
        FLOW,
        GROUP,
        METER
    }

    public static final int FAST_FAILOVER = 3;
    static final int GOTO_TABLE = 1;

    private static final int FLOW_MOD = 14;
    private static final int GROUP_MOD = 15;
    private static final int METER_MOD = 29;
    private static final int WRITE_ACTIONS = 3;
    private static final int APPLY_ACTIONS = 4;
    private static final int ADD = 0;

    /** Returns nothing for any other message. The id of a flow is its table. */
    static Optional<Addition> in(byte[] bytes) {
        ByteBuffer message = ByteBuffer.wrap(bytes);
        if (bytes[1] == FLOW_MOD && message.get(25) == ADD) {
            int matchEnd = 48 + (message.getChar(50) + 7) / 8 * 8;
            List<ByteBuffer> instructions = parts(message, matchEnd, 2);
            return Optional.of(new Addition(
                    Kind.FLOW,
                    Byte.toUnsignedInt(message.get(24)),
                    0,
                    instructions.stream().map(each -> (int) each.getChar(0)).collect(Collectors.toSet()),
                    instructions.stream()
                            .filter(each -> each.getChar(0) == WRITE_ACTIONS || each.getChar(0) == APPLY_ACTIONS)
                            .flatMap(each -> actions(each, 8).stream())
                            .toList(),
                    List.of(),
                    Arrays.copyOfRange(bytes, 48, matchEnd)));
        }
        if (bytes[1] == GROUP_MOD && message.getChar(8) == ADD) {
            List<List<Action>> buckets = parts(message, 16, 0).stream()
                    .map(each -> actions(each, 16))
                    .toList();
            List<Action> all = buckets.stream().flatMap(List::stream).toList();
            return Optional.of(
                    new Addition(Kind.GROUP, message.getInt(12), message.get(10), Set.of(), all, buckets, new byte[0]));
        }
        return bytes[1] == METER_MOD && message.getChar(8) == ADD
                ? Optional.of(
                        new Addition(Kind.METER, message.getInt(12), 0, Set.of(), List.of(), List.of(), new byte[0]))
                : Optional.empty();
    }

    private static List<Action> actions(ByteBuffer holder, int start) {
        return parts(holder, start, 2).stream().map(Action::of).toList();
    }

    /** Splits a list in which each part has its own length at some offset. */
    private static List<ByteBuffer> parts(ByteBuffer holder, int start, int lengthOffset) {
        List<ByteBuffer> parts = new ArrayList<>();
        for (int at = start; at < holder.limit(); at += holder.getChar(at + lengthOffset)) {
            parts.add(holder.slice(at, holder.getChar(at + lengthOffset)));
        }
        return parts;
    }

    public boolean has(int actionType) {
        return actions.stream().anyMatch(action -> action.type() == actionType);
    }

    /** Whether a flow's match has these bytes, such as those of an address. */
    public boolean matches(byte[] value) {
        return IntStream.rangeClosed(0, match.length - value.length)
                .anyMatch(at -> Arrays.equals(match, at, at + value.length, value, 0, value.length));
    }

    boolean onlyHas(Integer... actionTypes) {
        return actions.stream().map(Action::type).allMatch(List.of(actionTypes)::contains);
    }
}
