/** Cisco's Auto-RP messages, which map groups to RPs over UDP and exist for IPv4 only. */
package org.pimfabric.packet.autorp;
