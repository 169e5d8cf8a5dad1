/**
 * Immutable snapshots of the router's state, which any thread may read. Durations are milliseconds, and a null expiry
 * means that nothing is counting down.
 */
package org.pimfabric.router.view;
