/** The router's interfaces on switch ports, and the rules that bring their packets to it. */
package org.pimfabric.fabric.edge;
