/** What both modes do about data: they learn of it from punts and counters, and tell the switches where it goes. */
package org.pimfabric.router.traffic;
