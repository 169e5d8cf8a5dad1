import { useMemo } from "preact/hooks";
import { type Live, useLive } from "../api/live";
import type { Group, Link, Route, Topology, Tree } from "../api/model";

/** All that is known of one stream, or of every stream of one group. */
export interface Stream {
  readonly routes: readonly Route[];
  readonly trees: readonly Tree[];
  readonly members: readonly Group[];
}

export function wants(member: Group, source: string | undefined): boolean {
  return !source || member.sources.includes(source) === (member.mode === "include");
}

export function useStream(group: string | undefined, source: string | undefined): Live<Stream> {
  const routes = useLive("/routes", group ? { group, source } : null);
  const trees = useLive("/trees", group ? { group, source } : null);
  const members = useLive("/groups", group ? { group } : null);
  const data = useMemo(
    () =>
      routes.data &&
      trees.data &&
      members.data && {
        routes: routes.data.routes,
        trees: trees.data.trees,
        members: members.data.groups.filter((member) => wants(member, source)),
      },
    [routes.data, trees.data, members.data, source],
  );
  return { data, error: routes.error ?? trees.error ?? members.error };
}

/** The interfaces that the stream comes in on, goes out on, or is wanted on. */
export function interfacesOf({ routes, trees, members }: Stream): Set<string> {
  const uses = [
    ...routes.flatMap((route) => route.oifs),
    ...trees.flatMap((tree) => tree.ingress ?? []),
    ...trees.flatMap((tree) => tree.egress),
    ...members,
  ];
  return new Set([...uses.map((use) => use.interface), ...routes.flatMap((route) => route.iif ?? [])]);
}

/** The part of the fabric that the stream touches, or all of it if it touches none. */
export function partUsedBy(stream: Stream, topology: Topology): Topology {
  const names = interfacesOf(stream);
  const interfaces = topology.interfaces.filter((edge) => names.has(edge.name));
  const devices = new Set([...interfaces, ...stream.trees.flatMap((tree) => tree.switches)].map((at) => at.device));
  const switches = topology.switches.filter((each) => devices.has(each.device));
  const place = ({ from }: Link) => `${from.device}/${from.port}`;
  const used = new Set(stream.trees.flatMap((tree) => tree.links).map(place));
  const links = topology.links.filter((link) => used.has(place(link)));
  return switches.length > 0 ? { ...topology, switches, interfaces, links } : topology;
}
