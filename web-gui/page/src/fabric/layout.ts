import { COLUMN, placeSwitches, type Spot } from "./backbone";
import type { Box, Line } from "./scene";

const STEP = 100;
const WIDEST_FAN = 0.8 * Math.PI;
const CLEARANCE = 14;
/** Boxes are wider than they are tall, so the picture is stretched sideways. */
const STRETCH = 1.6;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export type SizedBox = Box & { readonly width: number; readonly height: number };
type Placed = Spot & { readonly box: SizedBox };

/** Who hangs from whom. The switches hang from nothing. */
class Family {
  private readonly hanging = new Map<string | undefined, SizedBox[]>();

  constructor(boxes: readonly SizedBox[]) {
    for (const box of boxes) {
      this.hanging.set(box.anchor, [...this.below(box.anchor), box]);
    }
  }

  below(id: string | undefined): readonly SizedBox[] {
    return this.hanging.get(id) ?? [];
  }

  /** How many columns these boxes need, with all that hangs from them. */
  columns(boxes: readonly SizedBox[]): number {
    return boxes.reduce((sum, box) => sum + Math.max(this.columns(this.below(box.id)), 1), 0);
  }
}

/** Spreads what hangs from a box on an arc around its heading. */
function fan(anchor: Placed, family: Family): Placed[] {
  const boxes = family.below(anchor.box.id);
  const offsets = boxes.map(
    (box, index) =>
      (family.columns(boxes.slice(0, index)) + (family.columns([box]) - family.columns(boxes)) / 2) * COLUMN,
  );
  const widest = Math.max(...offsets.map(Math.abs));
  const radius = Math.max(STEP, (2 * widest) / WIDEST_FAN);
  return boxes.map((box, index) => {
    const angle = anchor.heading - (offsets[index] ?? 0) / radius;
    const heading = boxes.length > 2 ? angle : anchor.heading;
    return { box, x: anchor.x + radius * Math.cos(angle), y: anchor.y + radius * Math.sin(angle), heading };
  });
}

function overlap(a: Placed, b: Placed): boolean {
  return (
    Math.abs(a.x - b.x) * STRETCH < (a.box.width + b.box.width) / 2 + CLEARANCE &&
    Math.abs(a.y - b.y) < (a.box.height + b.box.height) / 2 + CLEARANCE
  );
}

/** Moves a box outward until it covers no other. */
function clearOf(others: readonly Placed[], wanted: Placed): Placed {
  let spot = wanted;
  while (others.some((other) => overlap(other, spot))) {
    spot = { ...spot, x: spot.x + CLEARANCE * Math.cos(spot.heading), y: spot.y + CLEARANCE * Math.sin(spot.heading) };
  }
  return spot;
}

/** Gives each box a place. It remembers links that have gone, so that a failure does not rearrange the picture. */
export class Layout {
  private links = new Map<string, Set<string>>();
  private backbone = { key: "", spots: new Map<string, Spot>() };

  place(boxes: readonly SizedBox[], lines: readonly Line[]): Map<string, Point> {
    const family = new Family(boxes);
    const switches = family.below(undefined);
    this.learn(switches, lines);
    const columns = new Map(switches.map(({ id }) => [id, family.columns(family.below(id))]));
    const key = JSON.stringify([[...columns], [...this.links.values()].map((links) => [...links])]);
    if (key !== this.backbone.key) {
      this.backbone = { key, spots: placeSwitches({ links: this.links, columns }) };
    }

    const placed: Placed[] = [];
    for (const box of switches) {
      placed.push(clearOf(placed, { x: 0, y: 0, heading: 0, ...this.backbone.spots.get(box.id), box }));
    }
    // This loop also visits the boxes that it adds.
    for (const anchor of placed) {
      for (const spot of fan(anchor, family)) {
        placed.push(clearOf(placed, spot));
      }
    }
    return new Map(placed.map(({ box, x, y }) => [box.id, { x: x * STRETCH, y }]));
  }

  private learn(switches: readonly Box[], lines: readonly Line[]): void {
    if (switches.length !== this.links.size || switches.some(({ id }) => !this.links.has(id))) {
      this.links = new Map(switches.map(({ id }) => [id, new Set()]));
    }
    for (const { source, target } of lines) {
      if (this.links.has(source) && this.links.has(target)) {
        this.links.get(source)?.add(target);
        this.links.get(target)?.add(source);
      }
    }
  }
}
