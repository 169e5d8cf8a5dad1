import type { Group } from "../api/model";
import { words } from "../format";
import { Badge } from "../parts/Badge";
import { addressColumn, type Column, EXPIRES, GROUP, INTERFACE, UPTIME } from "../parts/column";
import { List } from "../parts/List";
import { href } from "../place";

function sources({ mode, sources }: Group): string {
  if (mode === "include") {
    return sources.join(", ");
  }
  return sources.length === 0 ? "any" : `any but ${sources.join(", ")}`;
}

function origin({ origin, version, group }: Group): string {
  return origin === "host" && version !== null ? `${group.includes(":") ? "MLD" : "IGMP"}v${version}` : words(origin);
}

function Diagnosis({ row }: { row: Group }) {
  return (
    <>
      <a href={href("explain", { group: row.group, interface: row.interface })}>Explain</a>{" "}
      {row.ignoredBecause !== null && <Badge tone="warn">ignored</Badge>} {row.ignoredBecause}
    </>
  );
}

const COLUMNS: readonly Column<Group>[] = [
  GROUP,
  INTERFACE,
  { title: "Mode", text: (row) => row.mode },
  addressColumn("Sources", sources),
  { title: "Learned by", text: origin },
  addressColumn("Last reporter", (row) => row.lastReporter),
  addressColumn("Hosts", (row) => row.hosts.join(", ")),
  UPTIME,
  EXPIRES,
  { title: "Diagnosis", text: (row) => row.ignoredBecause, cell: (row) => <Diagnosis row={row} />, look: "prose" },
];

export function Groups() {
  return (
    <List
      path="/groups"
      noun="membership"
      rowsOf={(reply) => reply.groups}
      keyOf={(row) => `${row.group} ${row.origin} ${row.interface}`}
      columns={COLUMNS}
      filters={["group", "source", "interface"]}
      whenEmpty="No host has sent an IGMP or MLD report. If one should have, Counters shows whether its reports arrive."
    />
  );
}
