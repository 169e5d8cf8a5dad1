/** RFC 4605: asking an upstream that has no PIM for streams, as a host does. */
package org.pimfabric.router.proxy;
