/** The {@code check} command, which reads a configuration file with the app's own parser. */
package org.pimfabric.tools.check;
