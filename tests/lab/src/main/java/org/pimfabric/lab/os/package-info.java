/** What the lab needs of Linux and the JDK lacks: namespaces, multicast sockets in them, and processes. */
package org.pimfabric.lab.os;
