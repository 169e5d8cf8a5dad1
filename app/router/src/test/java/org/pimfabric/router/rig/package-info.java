/**
 * Tests one router from outside: a virtual clock, a switch that applies its entries, and scripted routers and hosts
 * that exchange real bytes with it. Extend {@link org.pimfabric.router.rig.Scenario} to run over both families.
 */
package org.pimfabric.router.rig;
