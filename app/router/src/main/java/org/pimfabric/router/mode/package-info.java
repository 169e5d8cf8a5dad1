/** What sparse mode and dense mode both work with, and which of them a group belongs to. */
package org.pimfabric.router.mode;
