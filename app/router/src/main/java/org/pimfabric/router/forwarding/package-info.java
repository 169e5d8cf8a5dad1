/** The router's side of the data plane: the values that it exchanges with whatever programs the switches. */
package org.pimfabric.router.forwarding;
