/** The benchmarks that need real switches, each beside its baseline. docs/performance-lab.md gives their methods. */
package org.pimfabric.lab.bench;
