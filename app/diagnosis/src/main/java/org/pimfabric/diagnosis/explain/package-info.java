/** Answers "why does this receiver get nothing?" by following a stream from the receiver back to its source. */
package org.pimfabric.diagnosis.explain;
