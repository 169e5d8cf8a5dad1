/** PIM Dense Mode. A bare section number is RFC 3973's. Each state machine has a class of its own. */
package org.pimfabric.router.dense;
