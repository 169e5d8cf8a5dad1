import type { Interface } from "../api/model";
import { shortDevice, words } from "../format";
import { Badge } from "../parts/Badge";
import { addressColumn, type Column, figureColumn } from "../parts/column";
import { List } from "../parts/List";
import { NATURAL } from "../parts/Table";
import { href } from "../place";

const state = (row: Interface) => (row.up ? "up" : "down");

const COLUMNS: readonly Column<Interface>[] = [
  {
    title: "Interface",
    text: (row) => row.name,
    cell: (row) => <a href={href("routes", { interface: row.name })}>{row.name}</a>,
  },
  { title: "State", text: state, cell: (row) => <Badge tone={row.up ? "good" : "bad"}>{state(row)}</Badge> },
  addressColumn("Addresses", (row) => row.addresses.join(", ")),
  {
    ...addressColumn("Port", (row) => `${row.device}/${row.port}`),
    cell: (row) => <abbr title={row.device}>{`${shortDevice(row.device)}/${row.port}`}</abbr>,
  },
  figureColumn("VLAN", (row) => row.vlan, String),
  addressColumn("MAC", (row) => row.mac),
  figureColumn("Neighbours", (row) => row.neighbors),
  {
    ...addressColumn("DR", (row) => row.dr),
    cell: (row) => (row.isDr ? <Badge tone="plain">this fabric</Badge> : row.dr),
  },
  figureColumn("Priority", (row) => row.drPriority, String),
  figureColumn(
    "Hello",
    (row) => row.helloIntervalSeconds,
    (seconds) => `${seconds} s`,
  ),
  { title: "Hosts", text: (row) => words(row.membership) },
  addressColumn("Querier", (row) => row.querier),
  addressColumn("Boundaries", (row) => row.boundaries.join(", ")),
];

export function Interfaces() {
  return (
    <List
      path="/interfaces"
      noun="interface"
      rowsOf={(reply) => [...reply.interfaces].sort((a, b) => NATURAL.compare(a.name, b.name))}
      tally={(rows) => new Set(rows.map((row) => row.name)).size}
      keyOf={(row) => `${row.family} ${row.name}`}
      columns={COLUMNS}
      filters={["interface"]}
      whenEmpty="Give a port an interface in ONOS's network configuration, and name it in apps/org.pimfabric/pim."
    />
  );
}
