/** The part of {@code deploy/pimfabric run} that happens inside the JVM: configure, report ready, stop. */
package org.pimfabric.providers.startup;
