/** Makes Open vSwitch refuse what other switches do. It reads OpenFlow by itself, apart from the product's library. */
package org.pimfabric.lab.relay;
