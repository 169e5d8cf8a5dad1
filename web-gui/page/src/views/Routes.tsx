import type { Route } from "../api/model";
import { words } from "../format";
import { addressColumn, type Column, EXPIRES, figureColumn, GROUP, UPTIME } from "../parts/column";
import { List } from "../parts/List";
import { Flags, OifState, oifCause, rateOf, routeKey, TreeBadge, upstreamOf } from "../parts/route";
import { href } from "../place";

const OIFS_SHOWN = 4;

function Oifs({ route: { oifs, source, group } }: { route: Route }) {
  return (
    <>
      {oifs.slice(0, OIFS_SHOWN).map((oif) => (
        <div key={oif.interface}>
          {oif.interface} <span class="faint">{oifCause(oif)}</span>{" "}
          {oif.state !== "forwarding" && <OifState oif={oif} />}
        </div>
      ))}
      {oifs.length > OIFS_SHOWN && <a href={href("fabric", { group, source })}>{oifs.length - OIFS_SHOWN} more</a>}
    </>
  );
}

const COLUMNS: readonly Column<Route>[] = [
  GROUP,
  addressColumn("Source", (route) => route.source ?? "*"),
  { title: "Flags", text: (route) => route.flags, cell: (route) => <Flags flags={route.flags} />, look: "address" },
  { title: "Tree", text: (route) => route.tree, cell: (route) => route.tree && <TreeBadge tree={route.tree} /> },
  { title: "Incoming", text: (route) => route.iif },
  addressColumn("RPF neighbour", (route) => route.rpfNeighbor),
  addressColumn("RP", (route) => route.rp),
  { title: "Upstream", text: upstreamOf },
  {
    title: "Outgoing",
    text: (route) => route.oifs.map((oif) => `${oif.interface} ${words(oif.state)}`).join(" "),
    cell: (route) => route.oifs.length > 0 && <Oifs route={route} />,
  },
  { title: "Rate", text: rateOf, rank: (route) => route.bitsPerSecond, look: "figure" },
  figureColumn("Pkt/s", (route) => (route.source === null ? null : route.packetsPerSecond)),
  UPTIME,
  EXPIRES,
];

export function Routes() {
  return (
    <List
      path="/routes"
      noun="route"
      rowsOf={(reply) => reply.routes}
      keyOf={routeKey}
      columns={COLUMNS}
      filters={["group", "source", "interface"]}
      whenEmpty="A route appears when a host or a router joins a group, or when a source starts to send."
    />
  );
}
