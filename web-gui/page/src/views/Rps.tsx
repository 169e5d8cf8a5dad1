import { useLive } from "../api/live";
import type { Bsr, Rp } from "../api/model";
import { words } from "../format";
import { Badge } from "../parts/Badge";
import { addressColumn, type Column, EXPIRES, figureColumn, UPTIME } from "../parts/column";
import { List } from "../parts/List";
import { Table } from "../parts/Table";

function Address({ rp }: { rp: Rp }) {
  return (
    <>
      {rp.address} {rp.local && <Badge tone="plain">this fabric</Badge>}{" "}
      {rp.elected && <Badge tone="good">serves this group</Badge>}
    </>
  );
}

const RP_COLUMNS: readonly Column<Rp>[] = [
  addressColumn("Groups", (rp) => rp.groups),
  { ...addressColumn("RP", (rp) => rp.address), cell: (rp) => <Address rp={rp} /> },
  { title: "Origin", text: (rp) => words(rp.origin) },
  figureColumn("Priority", (rp) => rp.priority),
  addressColumn("Learned from", (rp) => rp.learnedFrom),
  {
    title: "RPF interface",
    text: (rp) => rp.rpfInterface,
    cell: (rp) => rp.rpfInterface ?? (!rp.local && <Badge tone="bad">no route</Badge>),
  },
  addressColumn("RPF neighbour", (rp) => rp.rpfNeighbor),
  UPTIME,
  EXPIRES,
];

const BSR_COLUMNS: readonly Column<Bsr>[] = [
  addressColumn("Scope", (bsr) => bsr.scope),
  addressColumn("BSR", (bsr) => bsr.address),
  { title: "State", text: (bsr) => words(bsr.state) },
  figureColumn("Priority", (bsr) => bsr.priority),
  figureColumn("Hash mask length", (bsr) => bsr.hashMaskLength),
  EXPIRES,
];

export function Rps() {
  const bsrs = useLive("/bsrs").data?.bsrs ?? [];
  return (
    <List
      path="/rps"
      noun="RP"
      rowsOf={(reply) => reply.rps}
      keyOf={(rp) => `${rp.groups} ${rp.address} ${rp.origin}`}
      columns={RP_COLUMNS}
      filters={["group"]}
      whenEmpty="Any-source groups in sparse mode need an RP: configure one, or let a BSR announce it. Source-specific groups need none."
    >
      {bsrs.length > 0 && (
        <>
          <h2>Bootstrap routers</h2>
          <Table label="bootstrap routers" columns={BSR_COLUMNS} rows={bsrs} keyOf={(bsr) => bsr.scope} />
        </>
      )}
    </List>
  );
}
