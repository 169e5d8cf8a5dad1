/** An ONOS app that lab tests install into the controller. It runs there, and not in the tests' JVM. */
package org.pimfabric.lab.apps;
