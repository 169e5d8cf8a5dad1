/**
 * PIM Sparse Mode and SSM: RFC 7761, with (*,*,RP) state and the border router of RFC 4601. A bare section number is
 * RFC 7761's. The three route classes hold the RFC's macros, and each state machine has a class of its own.
 */
package org.pimfabric.router.sparse;
