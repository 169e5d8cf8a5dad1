/**
 * The lab: the built product among real switches, routers and hosts. A scenario starts from {@link
 * org.pimfabric.lab.Lab}; docs/testing.md shows how.
 */
package org.pimfabric.lab;
