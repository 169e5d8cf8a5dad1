/** The rows of {@code deploy/pimfabric bench} that run in one process. docs/performance.md gives their method. */
package org.pimfabric.bench;
