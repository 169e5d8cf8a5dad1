// The build derives these types from openapi.yaml, so the page cannot read a field that the API does not promise.
import type { components, paths } from "../../../target/openapi";

type Schemas = components["schemas"];

export type Bsr = Schemas["Bsr"];
export type Counter = Schemas["Counter"];
export type Edge = Schemas["Edge"];
export type Event = Schemas["Event"];
export type Explanation = Schemas["Explanation"];
export type Failure = Schemas["Error"];
export type Group = Schemas["Group"];
export type Hop = Schemas["Hop"];
export type Interface = Schemas["Interface"];
export type Join = Schemas["Join"];
export type Limit = Schemas["Limit"];
export type Link = Schemas["Link"];
export type Load = Pick<Edge, "capacityBitsPerSecond" | "bookedBitsPerSecond">;
export type Neighbor = Schemas["Neighbor"];
export type NewJoin = Schemas["NewJoin"];
export type Oif = Schemas["Oif"];
export type Outcome = Schemas["Outcome"];
export type Problem = Schemas["Problem"];
export type Route = Schemas["Route"];
export type Rp = Schemas["Rp"];
export type Status = Schemas["Status"];
export type Switch = Schemas["Switch"];
export type Topology = Schemas["Topology"];
export type Tree = Schemas["Tree"];

export type Readable = Exclude<keyof paths, "/metrics" | "/openapi.json">;
export type Reply<P extends Readable> = paths[P]["get"]["responses"][200]["content"]["application/json"];

/** The most rows that one request may ask for. */
export const MOST_ROWS = "10000";
