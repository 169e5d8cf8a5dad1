/**
 * The router side of IGMP and MLD (RFC 9776, 9777 and 4604), and the memberships that configuration adds. The two
 * protocols are the same but for their names, so this package uses IGMP's and cites RFC 9776. {@link Membership} is the
 * way in.
 */
package org.pimfabric.router.membership;
