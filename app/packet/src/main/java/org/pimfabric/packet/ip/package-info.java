/** What carries and surrounds the multicast protocols: Ethernet, IPv4 and IPv6, UDP, ARP, NDP and ICMP. */
package org.pimfabric.packet.ip;
