/**
 * Reads pcap and pcapng files down to their IP packets. libpcap would not do: it cuts a frame to the snapshot length
 * in the file's header even when the file holds all of it, and refuses pcapng files that mix link types.
 */
package org.pimfabric.tools.capture;
