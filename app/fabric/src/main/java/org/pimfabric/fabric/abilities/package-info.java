/** What each switch can do, and which switches the operator lets the app use. */
package org.pimfabric.fabric.abilities;
