/**
 * Turns ONOS's network configuration into the router's and the data plane's, or says what is wrong with it.
 * netcfg.schema.json defines the keys, and is what the parser itself checks them by.
 */
package org.pimfabric.config;
