/**
 * Trunks carry streams from one switch to others. Their packets bear a label in the destination MAC, so the switches on
 * the way hold rules for the trunk and none for its streams.
 */
package org.pimfabric.fabric.trunk;
