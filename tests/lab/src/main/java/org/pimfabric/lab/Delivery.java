package org.pimfabric.lab;

import java.util.List;
import java.util.Set;

/**
 * What became of some packets at one receiver. The counts are its socket's; the TTLs and source MAC addresses are
 * those seen on its LAN.
 *
 * @param lost the numbers of the packets that never came
 * @param doubled the numbers of those that came more than once
 */
public record Delivery(int received, List<Integer> lost, List<Integer> doubled, Set<Integer> ttls, Set<String> macs) {}
