/** Link discovery by LLDP. */
package org.pimfabric.providers.link;
