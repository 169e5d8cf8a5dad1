/**
 * Which RP serves a group: static RPs, the Bootstrap Router mechanism (RFC 5059), Auto-RP and embedded RP (RFC 3956).
 * {@link RpDiscovery} is the way in, and {@link RpTable} says which source wins.
 */
package org.pimfabric.router.rp;
