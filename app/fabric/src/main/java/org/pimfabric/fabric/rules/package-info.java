/** What the switches are asked to hold, in OpenFlow's terms but free of any controller's types. */
package org.pimfabric.fabric.rules;
