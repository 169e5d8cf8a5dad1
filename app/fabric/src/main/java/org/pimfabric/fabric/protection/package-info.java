/** The ways that switches take by themselves when a link or a neighbor fails. */
package org.pimfabric.fabric.protection;
