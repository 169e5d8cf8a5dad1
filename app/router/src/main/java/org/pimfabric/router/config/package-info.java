/** What the operator decides, as immutable values. Times are milliseconds; defaults are the RFCs'. */
package org.pimfabric.router.config;
