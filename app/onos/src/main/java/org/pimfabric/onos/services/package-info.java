/**
 * ONOS's route service and multicast route service, which are apps that may come and go. Their packages are imported
 * dynamically, so only the classes that are made once a service has appeared may name their types.
 */
package org.pimfabric.onos.services;
