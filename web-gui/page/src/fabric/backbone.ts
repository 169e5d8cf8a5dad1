// Places the switches. The same fabric always gives the same picture.
import { forceCollide, forceLink, forceSimulation, type SimulationNodeDatum } from "d3-force";

export interface Spot {
  readonly x: number;
  readonly y: number;
  /** The direction, in radians, in which there is room for what hangs from this spot. */
  readonly heading: number;
}

export interface Backbone {
  /** Each switch's neighbours. */
  readonly links: ReadonlyMap<string, ReadonlySet<string>>;
  /** How many columns hang from each switch; none if it has no interface. */
  readonly columns: ReadonlyMap<string, number>;
}

/** The room for one box beside another. */
export const COLUMN = 105;
const LINK_LENGTH = 180;
const LONGEST_ROW = 10;
const DOWN = Math.PI / 2;
const TURN = 2 * Math.PI;

function hopsFrom(starts: readonly string[], { links }: Backbone): Map<string, number> {
  const hops = new Map(starts.map((id) => [id, 0]));
  for (const [id, distance] of hops) {
    for (const next of links.get(id) ?? []) {
      if (!hops.has(next)) {
        hops.set(next, distance + 1);
      }
    }
  }
  return hops;
}

/** The tiers of a leaf-spine fabric, leaves first; null for any other shape. */
function tiersOf(backbone: Backbone): string[][] | null {
  const ids = [...backbone.links.keys()];
  const leaves = ids.filter((id) => backbone.columns.get(id));
  const hops = hopsFrom(leaves, backbone);
  // A leaf without an interface looks like a third tier, but has the very neighbours of the other leaves.
  const uplinks = (id: string) => [...(backbone.links.get(id) ?? [])].sort().join();
  const leafUplinks = new Set(leaves.map(uplinks));
  const tier = (id: string) => (leafUplinks.has(uplinks(id)) ? 0 : (hops.get(id) ?? 0));
  const tiers = [0, 1, 2].map((level) => ids.filter((id) => tier(id) === level)).filter((row) => row.length > 0);
  const [lowest = [], spines = []] = tiers;
  const crossTiers = ids.every((id) => [...(backbone.links.get(id) ?? [])].every((next) => tier(next) !== tier(id)));
  const fits = crossTiers && tiers.flat().length === ids.length && lowest.length >= 3 && spines.length < lowest.length;
  return fits ? tiers : null;
}

/** Rows as engineers draw them, or rings where a row would be too long to read. */
function inTiers(tiers: readonly string[][], { columns }: Backbone): Map<string, Spot> {
  const room = (id: string) => Math.max(columns.get(id) ?? 1, 1) * COLUMN;
  const total = (ids: readonly string[]) => ids.reduce((sum, id) => sum + room(id), 0);
  const width = total(tiers[0] ?? []);
  const spots = new Map<string, Spot>();
  tiers.forEach((row, level) => {
    row.forEach((id, index) => {
      const share = (total(row.slice(0, index)) + room(id) / 2) / total(row);
      const heading = share * TURN - DOWN;
      const radius = row.length === 1 ? 0 : ((0.7 * width) / TURN) * 0.4 ** level;
      spots.set(
        id,
        width <= LONGEST_ROW * COLUMN
          ? { x: share * width, y: -level * LINK_LENGTH, heading: DOWN }
          : { x: radius * Math.cos(heading), y: radius * Math.sin(heading), heading },
      );
    });
  });
  return spots;
}

interface Body extends SimulationNodeDatum {
  readonly id: string;
  x: number;
  y: number;
}

/** A spring between every two switches, as long as the path between them, unfolds rings and meshes. */
function bySprings(backbone: Backbone): Body[] {
  const ids = [...backbone.links.keys()];
  const bodies = ids.map((id, index) => {
    const radius = (LINK_LENGTH * Math.sqrt(ids.length)) / 2;
    return {
      id,
      x: -radius * Math.cos((TURN * index) / ids.length),
      y: -radius * Math.sin((TURN * index) / ids.length),
    };
  });
  const springs = bodies.flatMap((source, index) => {
    const hops = hopsFrom([source.id], backbone);
    const apart = Math.max(...hops.values()) + 2;
    return bodies.slice(index + 1).map((target) => ({ source, target, hops: hops.get(target.id) ?? apart }));
  });
  // Interfaces in the middle of a large mesh need the room.
  const length = LINK_LENGTH * (ids.length > 8 ? 1.2 : 1);
  const pull = forceLink<Body, (typeof springs)[number]>(springs)
    .distance((spring) => spring.hops * length)
    .strength((spring) => 1 / spring.hops ** 2);
  forceSimulation(bodies)
    .force("springs", pull)
    .force("room", forceCollide(length / 3))
    .stop()
    .tick(300);
  return bodies;
}

function height(bodies: readonly Body[]): number {
  return Math.max(...bodies.map(({ y }) => y)) - Math.min(...bodies.map(({ y }) => y));
}

/** Turns the picture to lie as flat as it can, since screens are wide, with the first switch at the top left. */
function flattened(bodies: readonly Body[]): Body[] {
  const turned = (angle: number) =>
    bodies.map(({ id, x, y }) => ({
      id,
      x: x * Math.cos(angle) - y * Math.sin(angle),
      y: x * Math.sin(angle) + y * Math.cos(angle),
    }));
  const choices = Array.from({ length: 720 }, (_, step) => turned((step / 720 - 0.5) * Math.PI));
  const flat = choices.reduce((best, choice) => (height(choice) < height(best) ? choice : best));
  const mirror = (axis: "x" | "y") =>
    flat.reduce((sum, body) => sum + body[axis] - (flat[0]?.[axis] ?? 0), 0) < 0 ? -1 : 1;
  const [across, down] = [mirror("x"), mirror("y")];
  return flat.map(({ id, x, y }) => ({ id, x: x * across, y: y * down }));
}

/** The middle of the widest angle between a switch's links, made steeper because boxes stack better than they line up. */
function freeHeading(body: Body, neighbors: readonly Body[]): number {
  const angles = neighbors.map(({ x, y }) => Math.atan2(y - body.y, x - body.x)).sort((a, b) => a - b);
  const gaps = angles.map((from, index) => ({ from, size: (angles[index + 1] ?? (angles[0] ?? 0) + TURN) - from }));
  const [widest] = gaps.sort((a, b) => b.size - a.size);
  const middle = widest ? widest.from + widest.size / 2 : DOWN;
  return Math.atan2(Math.sin(middle), Math.cos(middle) / 2);
}

export function placeSwitches(backbone: Backbone): Map<string, Spot> {
  const tiers = tiersOf(backbone);
  if (tiers) {
    return inTiers(tiers, backbone);
  }
  const bodies = flattened(bySprings(backbone));
  const isChain = height(bodies) < LINK_LENGTH / 2;
  if (isChain) {
    return new Map(bodies.map(({ id, x }) => [id, { x, y: 0, heading: DOWN }]));
  }
  return new Map(
    bodies.map((body) => {
      const neighbors = bodies.filter((other) => backbone.links.get(body.id)?.has(other.id));
      return [body.id, { x: body.x, y: body.y, heading: freeHeading(body, neighbors) }];
    }),
  );
}
