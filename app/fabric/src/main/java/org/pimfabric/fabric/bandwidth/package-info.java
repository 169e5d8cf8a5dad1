/** What streams have booked on each port, and the paths that still have room. */
package org.pimfabric.fabric.bandwidth;
