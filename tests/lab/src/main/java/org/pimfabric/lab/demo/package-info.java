/** {@code deploy/pimfabric demo}: one lab scenario, told to a person as it runs. */
package org.pimfabric.lab.demo;
