/** The commands of {@code deploy/pimfabric} that work on files and need no running ONOS. */
package org.pimfabric.tools;
