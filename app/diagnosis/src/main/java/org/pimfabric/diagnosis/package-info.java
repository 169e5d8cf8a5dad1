/** The model behind REST and the console: the router's and the fabric's state as JSON, filtered and paged. */
package org.pimfabric.diagnosis;
