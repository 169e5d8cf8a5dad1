import type { Event } from "../api/model";
import { preciseClock, streamName, words } from "../format";
import { Badge } from "../parts/Badge";
import { addressColumn, type Column, INTERFACE } from "../parts/column";
import { List } from "../parts/List";
import { href } from "../place";

const EVENTS_LOADED = "2000";

function Stream({ event: { source, group } }: { event: Event }) {
  // The events of an RP name a range of groups, which has no tree.
  if (group === null || group.includes("/")) {
    return <>{group}</>;
  }
  return <a href={href("fabric", { group, source })}>{streamName({ source, group })}</a>;
}

const COLUMNS: readonly Column<Event>[] = [
  { ...addressColumn("Time", (event) => preciseClock(event.time)), rank: (event) => event.sequence },
  { title: "Kind", text: (event) => event.kind, cell: (event) => <Badge tone="plain">{words(event.kind)}</Badge> },
  {
    ...addressColumn("Stream", (event) => event.group && streamName(event)),
    cell: (event) => event.group && <Stream event={event} />,
  },
  INTERFACE,
  { title: "Change", text: (event) => event.change, look: "prose" },
  { title: "Cause", text: (event) => event.cause, look: "prose" },
];

export function Timeline() {
  return (
    <List
      path="/events"
      noun="event"
      limit={EVENTS_LOADED}
      rowsOf={(reply) => [...reply.events].reverse()}
      keyOf={(event) => event.sequence}
      columns={COLUMNS}
      filters={["group", "source", "interface"]}
      whenEmpty="Each change of state appears here with its cause, the newest first."
    />
  );
}
