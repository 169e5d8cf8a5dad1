// How the parts of a route are put into words, in the table and beside the drawing.
import type { Oif, Route } from "../api/model";
import { duration, words } from "../format";
import { Badge } from "./Badge";

const FLAGS: Readonly<Record<string, string>> = {
  D: "dense",
  S: "sparse",
  s: "source-specific",
  C: "a receiver is connected",
  P: "pruned",
  R: "pruned off the shared tree",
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

export function routeKey(route: Route): string {
  return `${route.source} ${route.group ?? route.rp}`;
}
