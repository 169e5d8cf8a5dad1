/**
 * IGMPv1, v2 and v3 and MLDv1 and v2 as one set of immutable values, and {@link MembershipCodec} to read and write
 * them. The family of the packet decides between IGMP and MLD.
 */
package org.pimfabric.packet.membership;
