/**
 * The multicast router. It does no I/O, starts no thread and reads no clock: {@link org.pimfabric.router.Router} takes
 * events and gives frames and forwarding entries.
 */
package org.pimfabric.router;
