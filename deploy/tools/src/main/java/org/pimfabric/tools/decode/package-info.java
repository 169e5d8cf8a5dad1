/** The {@code decode} command: prints the PIM, IGMP and MLD messages of a capture through the router's own codec. */
package org.pimfabric.tools.decode;
