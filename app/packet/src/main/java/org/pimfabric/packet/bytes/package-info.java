/** The codecs' own tools: bounds-checked reading, range-checked writing and the Internet checksum. */
package org.pimfabric.packet.bytes;
