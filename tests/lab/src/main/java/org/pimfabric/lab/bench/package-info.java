/** The benchmarks that need real switches, each beside its baseline. docs/performance.md gives their methods. */
package org.pimfabric.lab.bench;
