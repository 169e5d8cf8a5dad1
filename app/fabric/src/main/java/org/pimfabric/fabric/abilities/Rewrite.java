package org.pimfabric.fabric.abilities;

/** A change that routing makes to a copy of a packet. */
public enum Rewrite {
    TTL(Ability.TTL_DECREMENT, Ability.GROUP_TTL_DECREMENT),
    MAC(Ability.MAC_REWRITE, Ability.GROUP_MAC_REWRITE),
    VLAN(Ability.VLAN_REWRITE, Ability.GROUP_VLAN_REWRITE);

    public final Ability inFlow;
    public final Ability inGroup;

    Rewrite(Ability inFlow, Ability inGroup) {
        this.inFlow = inFlow;
        this.inGroup = inGroup;
    }
}
