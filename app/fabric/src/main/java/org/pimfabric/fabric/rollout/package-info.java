/** The order in which rules go in and out, so that no packet is lost or doubled while a tree changes. */
package org.pimfabric.fabric.rollout;
