/** The app's part of ONOS's network configuration. */
package org.pimfabric.onos.config;
