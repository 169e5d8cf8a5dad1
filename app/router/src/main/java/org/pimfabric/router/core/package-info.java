/** What every protocol of the router stands on: time, interfaces, neighbours, RPF, counters and the journal. */
package org.pimfabric.router.core;
