/** Serves the app's model as REST and Prometheus metrics, and the files of the page. */
package org.pimfabric.web;
