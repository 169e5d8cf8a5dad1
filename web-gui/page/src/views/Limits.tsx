import type { Limit } from "../api/model";
import { duration, words } from "../format";
import { type Column, figureColumn } from "../parts/column";
import { List } from "../parts/List";
import { Meter, percent } from "../parts/Meter";

const share = ({ used, limit }: Limit) => (limit === 0 ? 1 : used / limit);

export function limitName({ kind }: Limit): string {
  return kind === "registers" ? "Registers a second" : words(kind);
}

const COLUMNS: readonly Column<Limit>[] = [
  { title: "Limit on", text: limitName },
  { title: "Where", text: (row) => row.interface ?? "whole fabric" },
  { title: "Family", text: (row) => words(row.family) },
  { ...figureColumn("Use", share, percent), cell: (row) => <Meter share={share(row)} /> },
  figureColumn("Used", (row) => row.used),
  figureColumn("Allowed", (row) => row.limit),
  figureColumn("Refused", (row) => row.refused),
  figureColumn(
    "Last refusal",
    (row) => row.lastRefusedSeconds,
    (seconds) => `${duration(seconds)} ago`,
  ),
];

export function Limits() {
  return (
    <List
      path="/limits"
      noun="limit"
      rowsOf={(reply) => [...reply.limits].sort((a, b) => Math.floor(100 * share(b)) - Math.floor(100 * share(a)))}
      keyOf={(row) => `${row.kind} ${row.family} ${row.interface}`}
      columns={COLUMNS}
      filters={["interface"]}
      whenEmpty="Limits appear once a configuration has been applied."
    />
  );
}
