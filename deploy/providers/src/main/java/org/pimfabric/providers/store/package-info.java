/** The stores that ONOS's managers need and that cannot be had from its published artifacts. */
package org.pimfabric.providers.store;
