/** PIM version 2 messages (RFC 7761, 5059 and 3973) as immutable values, and {@link PimCodec} to read and write them. */
package org.pimfabric.packet.pim;
