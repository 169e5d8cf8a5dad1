// Turns the model into the boxes and lines of the drawing. Nothing here knows where they go, or how they look.
import type { Edge, Group, Link, Topology, Tree } from "../api/model";
import { bitRate, count, shortDevice } from "../format";
import { bookedShare } from "../parts/Meter";
import { interfacesOf, type Stream, wants } from "./stream";

export type BoxKind = "switch" | "interface" | "router" | "receivers" | "source";

export interface Box {
  readonly id: string;
  readonly kind: BoxKind;
  /** The box that this one hangs from, one step nearer to the switches. */
  readonly anchor?: string;
  readonly interface?: string;
  readonly label: string;
  readonly tip: string;
  state: "plain" | "dim" | "lit" | "pending" | "fault";
}

export interface Line {
  readonly id: string;
  readonly source: string;
  readonly target: string;
  readonly sourcePort?: number;
  readonly targetPort?: number;
  /** Set if a stream flows from source to target. */
  readonly flow?: Tree["kind"];
  readonly bitsPerSecond?: number;
  readonly label?: string;
  /** The share of the capacity that is booked, in the fuller direction. */
  readonly booked?: number;
  /** Whether it is part of a detour that stands ready. */
  readonly backup?: boolean;
}

export interface Scene {
  readonly boxes: readonly Box[];
  readonly lines: readonly Line[];
}

interface End {
  readonly box: string;
  readonly port?: number;
}

const switchId = (device: string) => `switch ${device}`;
const interfaceId = (name: string) => `interface ${name}`;
const routerId = (name: string, address: string) => `router ${address} ${name}`;
const receiversId = (name: string) => `receivers ${name}`;
const atSwitch = ({ device, port }: Link["from"]): End => ({ box: switchId(device), port });

function firstOf(addresses: Iterable<string>): string | undefined {
  const [first, ...others] = new Set(addresses);
  return others.length > 0 ? `${first} +${others.length}` : first;
}

function lineBetween(from: End, to: End): Line {
  const id = [from, to]
    .map((end) => `${end.box}/${end.port}`)
    .sort()
    .join(" ");
  return { id, source: from.box, target: to.box, sourcePort: from.port, targetPort: to.port };
}

class Sketch {
  private readonly boxes = new Map<string, Box>();
  private readonly wires = new Map<string, Line>();
  private readonly flows = new Map<string, Line>();
  private readonly wiresInUse = new Set<string>();

  constructor(private readonly background: "plain" | "dim") {}

  add(box: Omit<Box, "state">, anchorPort?: number): void {
    if (box.anchor === undefined || this.boxes.has(box.anchor)) {
      this.boxes.set(box.id, { ...box, state: this.background });
    }
    if (box.anchor !== undefined) {
      this.wire({ box: box.anchor, port: anchorPort }, { box: box.id });
    }
  }

  wire(from: End, to: End, booked = 0): void {
    const line = lineBetween(from, to);
    this.wires.set(line.id, { ...line, booked: Math.max(booked, this.wires.get(line.id)?.booked ?? 0) });
  }

  backup(from: End, to: End): void {
    const wire = this.wires.get(lineBetween(from, to).id);
    if (wire) {
      this.wires.set(wire.id, { ...wire, backup: true });
      this.mark(to.box, "plain");
    }
  }

  /** Streams of one kind that go the same way share an arrow, which shows the sum of their rates. */
  flow(from: End, to: End, tree: Tree, withRate = false): void {
    const line = lineBetween(from, to);
    const id = `${tree.kind} from ${from.box} on ${line.id}`;
    const bitsPerSecond = (this.flows.get(id)?.bitsPerSecond ?? 0) + tree.bitsPerSecond;
    const label = withRate && bitsPerSecond > 0 ? bitRate(bitsPerSecond) : undefined;
    this.flows.set(id, { ...line, id, flow: tree.kind, bitsPerSecond, label });
    this.wiresInUse.add(line.id);
    this.mark(from.box, "lit");
    this.mark(to.box, "lit");
  }

  /** A box keeps the gravest state that it is given. */
  mark(id: string, state: Box["state"]): void {
    const gravity: Box["state"][] = ["dim", "plain", "lit", "pending", "fault"];
    const box = this.boxes.get(id);
    if (box && gravity.indexOf(state) > gravity.indexOf(box.state)) {
      box.state = state;
    }
  }

  /** The lists come from separate requests, so one may name a box that another lacks. */
  finish(): Scene {
    const idle = [...this.wires.values()].filter((wire) => !this.wiresInUse.has(wire.id));
    const lines = [...idle, ...this.flows.values()];
    return {
      boxes: [...this.boxes.values()],
      lines: lines.filter((line) => this.boxes.has(line.source) && this.boxes.has(line.target)),
    };
  }
}

function addInterface(sketch: Sketch, edge: Edge, members: readonly Group[]): void {
  const { name } = edge;
  const id = interfaceId(name);
  const title = name + (edge.vlan === null ? "" : ` · VLAN ${edge.vlan}`) + (edge.up ? "" : " (down)");
  const tip = [`Interface ${title}`, `${edge.device}/${edge.port}`, ...edge.addresses].join("\n");
  const label = `${title}\n${edge.addresses[0] ?? ""}`;
  sketch.add({ id, kind: "interface", anchor: switchId(edge.device), interface: name, label, tip }, edge.port);
  if (!edge.up) {
    sketch.mark(id, "fault");
  }
  const beyond = { anchor: id, interface: name };
  for (const address of edge.neighbors) {
    const label = `PIM router\n${address}`;
    sketch.add({ ...beyond, id: routerId(name, address), kind: "router", label, tip: label });
  }
  if (members.length > 0) {
    const groups = count(new Set(members.map((member) => member.group)).size, "group");
    const hosts = firstOf(members.flatMap((member) => member.lastReporter ?? []));
    const label = hosts ? `Receiver\n${hosts}` : "Static join";
    sketch.add({ ...beyond, id: receiversId(name), kind: "receivers", label, tip: `Members of ${groups}` });
  }
}

/** The box behind which the tree's source lies: the RPF neighbour, or else the interface itself. */
function entrance(tree: Tree, name: string, stream: Stream, topology: Topology): string {
  const route = stream.routes.find((each) => each.source === tree.source && each.iif === name);
  const shared = stream.routes.find((each) => each.source === null && each.iif === name);
  const neighbor = (tree.kind === "shared" ? (shared ?? route) : route)?.rpfNeighbor;
  const known = topology.interfaces.some((edge) => edge.name === name && neighbor && edge.neighbors.includes(neighbor));
  return neighbor && known ? routerId(name, neighbor) : interfaceId(name);
}

function lightEntrances(sketch: Sketch, stream: Stream, topology: Topology): void {
  const sources = new Map<string, string[]>();
  for (const tree of stream.trees) {
    if (tree.ingress) {
      const name = tree.ingress.interface;
      const anchor = entrance(tree, name, stream, topology);
      const id = `source ${tree.kind} ${anchor}`;
      const addresses = [...(sources.get(id) ?? []), tree.source];
      sources.set(id, addresses);
      const label = `${tree.kind === "shared" ? "Source, via RP" : "Source"}\n${firstOf(addresses)}`;
      sketch.add({ id, kind: "source", anchor, interface: name, label, tip: label });
      sketch.flow({ box: id }, { box: anchor }, tree);
      if (anchor !== interfaceId(name)) {
        sketch.flow({ box: anchor }, { box: interfaceId(name) }, tree);
      }
      sketch.flow({ box: interfaceId(name) }, atSwitch(tree.ingress), tree, tree.links.length === 0);
    }
  }
}

function lightTree(sketch: Sketch, tree: Tree, stream: Stream, topology: Topology): void {
  for (const link of tree.links) {
    sketch.flow(atSwitch(link.from), atSwitch(link.to), tree, true);
  }
  for (const link of tree.backups.flatMap((backup) => backup.links)) {
    sketch.backup(atSwitch(link.from), atSwitch(link.to));
  }
  for (const hop of tree.switches) {
    sketch.mark(switchId(hop.device), hop.problem !== null ? "fault" : hop.installed ? "lit" : "pending");
  }
  for (const egress of tree.egress) {
    const name = egress.interface;
    const edge = { box: interfaceId(name) };
    if (!egress.reached) {
      sketch.mark(edge.box, "fault");
      continue;
    }
    sketch.flow(atSwitch(egress), edge, tree);
    // What is sent on a LAN reaches every router there.
    for (const address of topology.interfaces.find((each) => each.name === name)?.neighbors ?? []) {
      sketch.flow(edge, { box: routerId(name, address) }, tree);
    }
    if (stream.members.some((member) => member.interface === name && wants(member, tree.source))) {
      sketch.flow(edge, { box: receiversId(name) }, tree);
    }
  }
}

function byInterface(members: readonly Group[]): Map<string, Group[]> {
  const lists = new Map<string, Group[]>();
  for (const member of members) {
    const list = lists.get(member.interface) ?? [];
    list.push(member);
    lists.set(member.interface, list);
  }
  return lists;
}

/** With a stream, only its own receivers are drawn, and all that it does not touch is dimmed. */
export function drawScene(topology: Topology, everyMember: readonly Group[], stream: Stream | undefined): Scene {
  const sketch = new Sketch(stream && stream.routes.length > 0 ? "dim" : "plain");
  const members = byInterface(stream?.members ?? everyMember);
  for (const { device, name } of topology.switches) {
    sketch.add({ id: switchId(device), kind: "switch", label: name ?? shortDevice(device), tip: device });
  }
  for (const link of topology.links) {
    sketch.wire(atSwitch(link.from), atSwitch(link.to), bookedShare(link) ?? 0);
  }
  for (const edge of topology.interfaces) {
    addInterface(sketch, edge, members.get(edge.name) ?? []);
  }
  if (stream) {
    for (const name of interfacesOf(stream)) {
      sketch.mark(interfaceId(name), "plain");
      sketch.mark(receiversId(name), "plain");
    }
    lightEntrances(sketch, stream, topology);
    for (const tree of stream.trees) {
      lightTree(sketch, tree, stream, topology);
    }
  }
  return sketch.finish();
}
