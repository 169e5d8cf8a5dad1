/** What is known of the switches and links. */
package org.pimfabric.southbound.topology;
