// How the parts of a route are put into words, in the table and beside the drawing.
import type { Oif, Route } from "../api/model";
import { bitRate, duration, words } from "../format";
import { Badge } from "./Badge";

const FIRST_RATE_SECONDS = 15;

const FLAGS: Readonly<Record<string, string>> = {
  D: "dense",
  S: "sparse",
  s: "source-specific",
  C: "a receiver is connected",
  P: "pruned",
  R: "state of one source on the shared tree (RP bit)",
  F: "registering",
  T: "on the source tree (SPT bit)",
  J: "joining the source tree",
  I: "a host asked for this source",
};

const REASONS: Readonly<Record<Oif["reason"], string>> = {
  join: "PIM join",
  "shared-join": "(*,G) join",
  "rp-join": "(*,*,RP) join",
  member: "member",
  "static-join": "static join",
  "dense-neighbor": "dense neighbour",
};

export function Flags({ flags }: { flags: string }) {
  return <abbr title={[...flags].map((flag) => `${flag}: ${FLAGS[flag] ?? "?"}`).join("\n")}>{flags}</abbr>;
}

export function TreeBadge({ tree }: { tree: Route["tree"] }) {
  return tree && <Badge tone={tree}>{tree === "dense" ? "dense flood" : `${tree} tree`}</Badge>;
}

export function oifCause(oif: Oif): string {
  return REASONS[oif.reason] + (oif.expiresSeconds === null ? "" : `, expires ${duration(oif.expiresSeconds)}`);
}

export function OifState({ oif }: { oif: Oif }) {
  return <Badge tone={oif.state === "forwarding" ? "good" : "warn"}>{words(oif.state)}</Badge>;
}

/** A rate needs two readings of the switch's counters, so a new stream has none for a few seconds. */
export function rateOf({ source, bitsPerSecond, idleSeconds, uptimeSeconds }: Route): string | null {
  if (source === null || bitsPerSecond > 0) {
    return source && bitRate(bitsPerSecond);
  }
  return idleSeconds !== null && uptimeSeconds < FIRST_RATE_SECONDS ? "measuring…" : "idle";
}

/** A stream on the shared tree has no join of its own, and needs none. */
export function upstreamOf({ source, tree, upstream }: Route): string {
  return source !== null && tree === "shared" && upstream === "not-joined" ? "as (*,G)" : words(upstream);
}

export function routeKey(route: Route): string {
  return `${route.source} ${route.group ?? route.rp}`;
}
