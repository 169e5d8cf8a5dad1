/** Addresses, and what the codecs in the packages below this one share. Uses only the JDK. */
package org.pimfabric.packet;
