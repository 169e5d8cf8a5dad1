/**
 * Everything between Ethernet frames and protocol messages: checking and counting what arrives, ARP and NDP, fragments,
 * and the little unicast routing that PIM needs. {@link Wire} is the way in.
 */
package org.pimfabric.router.link;
