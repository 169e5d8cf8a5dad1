package org.pimfabric.fabric.abilities;

import java.util.List;
import java.util.Locale;

/** Something that the app would use if a switch could do it. OpenFlow 1.3 leaves most of these optional. */
public enum Ability {
    FLOWS("it cannot be used"),
    METERS("punts and booked streams are not limited"),
    TABLES(Effects.ONE_TABLE),
    GROUPS(Effects.ONE_TABLE),
    GROUP_WITH_GOTO(Effects.ONE_TABLE),
    FAST_FAILOVER("its links are not protected, so a failure waits for the controller"),
    GROUP_CHAINING("where it copies a stream to several links, those are not protected"),
    TTL_DECREMENT("a switch before it decrements the TTL if it can; otherwise packets leave with the TTL unchanged"),
    MAC_REWRITE("a switch before it sets the source MAC if it can; otherwise packets leave with the sender's"),
    VLAN_REWRITE("a switch before it changes the tag if it can; otherwise interfaces in another VLAN get nothing"),
    GROUP_TTL_DECREMENT(Effects.REWRITES_IN_FLOWS),
    GROUP_MAC_REWRITE(Effects.REWRITES_IN_FLOWS),
    GROUP_VLAN_REWRITE(Effects.REWRITES_IN_FLOWS),
    SEVERAL_OUTPUTS("only groups can copy a stream, and the router gets no copy of one that is forwarded"),
    REWRITES_BETWEEN_OUTPUTS("the copies of a stream differ only in what its groups can rewrite"),
    IN_PORT("no stream can go between two VLANs of one port"),
    GROUP_IN_PORT(Effects.ONE_TABLE),
    TARGET_MATCH("all ARP and Neighbor Solicitations on its interfaces go to the controller"),
    IPV6("it carries no IPv6");

    private static final class Effects {
        static final String ONE_TABLE = "it gets one table, and trees that cross it are not protected";
        static final String REWRITES_IN_FLOWS = "its flows do the rewriting; " + ONE_TABLE;
    }

    private final String effect;

    Ability(String effect) {
        this.effect = effect;
    }

    /** What is lost on a switch that lacks it. */
    public String effect() {
        return effect;
    }

    /** Its name in the configuration and in every view, as in {@code fast-failover}. */
    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Throws {@link IllegalArgumentException} for a word that names none. */
    public static Ability named(String word) {
        return valueOf(word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** The abilities without which this one means nothing. */
    List<Ability> foundations() {
        switch (this) {
            case GROUP_WITH_GOTO:
                return List.of(GROUPS, TABLES);
            case FAST_FAILOVER:
                return List.of(GROUPS);
            case GROUP_CHAINING:
                return List.of(GROUPS, FAST_FAILOVER);
            case GROUP_TTL_DECREMENT:
                return List.of(GROUPS, TTL_DECREMENT);
            case GROUP_MAC_REWRITE:
                return List.of(GROUPS, MAC_REWRITE);
            case GROUP_VLAN_REWRITE:
                return List.of(GROUPS, VLAN_REWRITE);
            case GROUP_IN_PORT:
                return List.of(GROUPS, IN_PORT);
            case REWRITES_BETWEEN_OUTPUTS:
                return List.of(SEVERAL_OUTPUTS);
            default:
                return List.of();
        }
    }
}
