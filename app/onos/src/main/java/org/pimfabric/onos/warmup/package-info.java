/** Runs the path of a join before the first real one comes, so that the JVM has loaded and compiled it. */
package org.pimfabric.onos.warmup;
