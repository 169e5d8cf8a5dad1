/** The console commands. Each reads the JSON that REST serves, and prints it as it is or as text. */
package org.pimfabric.onos.cli;
