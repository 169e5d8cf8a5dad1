/** Packets between the switches and the router. */
package org.pimfabric.southbound.packets;
