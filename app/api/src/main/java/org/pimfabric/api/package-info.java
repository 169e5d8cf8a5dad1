/** The only package that the app exports: the model behind REST, the page and the console. */
package org.pimfabric.api;
