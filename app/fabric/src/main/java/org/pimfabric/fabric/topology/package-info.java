/** The switches, the links between them, and the paths over those. */
package org.pimfabric.fabric.topology;
