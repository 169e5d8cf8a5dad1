import type { Counter } from "../api/model";
import { words } from "../format";
import { Badge } from "../parts/Badge";
import { type Column, figureColumn, INTERFACE } from "../parts/column";
import { List } from "../parts/List";

const COLUMNS: readonly Column<Counter>[] = [
  INTERFACE,
  { title: "Family", text: (row) => row.family && words(row.family) },
  {
    title: "Kind",
    text: (row) => words(row.kind),
    cell: (row) => <Badge tone={row.kind === "dropped" ? "warn" : "plain"}>{words(row.kind)}</Badge>,
  },
  { title: "What", text: (row) => words(row.name) },
  figureColumn("Count", (row) => row.count),
];

export function Counters() {
  return (
    <List
      path="/counters"
      noun="counter"
      rowsOf={(reply) => reply.counters}
      keyOf={(row) => `${row.kind} ${row.name} ${row.family} ${row.interface}`}
      columns={COLUMNS}
      filters={["interface"]}
      whenEmpty="Nothing has been sent, received or dropped yet."
    />
  );
}
