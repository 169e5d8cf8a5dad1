/** Which links and ports each stream takes. */
package org.pimfabric.fabric.tree;
