/** {@code qualify}: tries one spare switch, without ONOS. */
package org.pimfabric.tools.qualify;
