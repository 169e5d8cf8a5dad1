import type { Neighbor } from "../api/model";
import { Badge } from "../parts/Badge";
import { addressColumn, type Column, EXPIRES, figureColumn, INTERFACE, UPTIME } from "../parts/column";
import { List } from "../parts/List";

const COLUMNS: readonly Column<Neighbor>[] = [
  addressColumn("Neighbour", (row) => row.address),
  INTERFACE,
  { title: "Role", text: (row) => (row.isDr ? "DR" : null), cell: (row) => row.isDr && <Badge tone="plain">DR</Badge> },
  figureColumn("DR priority", (row) => row.drPriority, String),
  UPTIME,
  { ...EXPIRES, text: (row) => EXPIRES.text(row) ?? "never" },
  addressColumn("Generation ID", (row) =>
    row.generationId === null ? null : `0x${(row.generationId >>> 0).toString(16)}`,
  ),
  { title: "State Refresh", text: (row) => (row.stateRefresh ? "capable" : null) },
  addressColumn("Other addresses", (row) => row.secondaryAddresses.join(", ")),
];

export function Neighbors() {
  return (
    <List
      path="/neighbors"
      noun="neighbour"
      rowsOf={(reply) => reply.neighbors}
      keyOf={(row) => `${row.address} ${row.interface}`}
      columns={COLUMNS}
      filters={["interface"]}
      whenEmpty="No router has sent a PIM Hello. If one should have, Counters shows whether its Hellos arrive."
    />
  );
}
