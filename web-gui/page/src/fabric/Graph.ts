import cytoscape, { type Core, type ElementDefinition, type EventObjectNode } from "cytoscape";
import { fullness, percent } from "../parts/Meter";
import { Layout } from "./layout";
import { measure, stylesheet } from "./look";
import type { Line, Scene } from "./scene";

/** The buttons lie in the top margin. */
const MARGIN = { x: 24, y: 52 };
const LARGEST_FIT = 1.15;
/** Labels on more idle lines than this would hide the picture. */
const LABELLED_LINES = 60;

function edgeFor(line: Line, crowded: boolean): ElementDefinition {
  const { id, source, target, flow, backup, booked = 0 } = line;
  const port = (number: number | undefined) => (flow || !crowded ? (number ?? "") : "");
  const load = booked >= 0.01 ? fullness(booked) : undefined;
  const label = line.label ?? (load && (!crowded || load !== "good") ? `${percent(booked)} booked` : "");
  return {
    data: { id, source, target, label, sourcePort: port(line.sourcePort), targetPort: port(line.targetPort) },
    classes: flow ? `flow ${flow}` : backup ? "backup" : (load ?? ""),
  };
}

/** Keeps a Cytoscape canvas like the newest scene, and leaves alone what the user has moved. */
export class Graph {
  private readonly cy: Core;
  private readonly layout = new Layout();
  private readonly resizes = new ResizeObserver(() => this.fitUnlessMoved());
  /** What each element was last given, so that an unchanged scene draws nothing. */
  private shown = new Map<string, string>();
  private moved = false;

  constructor(container: HTMLElement, onPick: (interfaceName: string) => void) {
    this.cy = cytoscape({ container, minZoom: 0.05, maxZoom: 3, autounselectify: true, boxSelectionEnabled: false });
    this.cy.on("dragpan scrollzoom pinchzoom drag", () => {
      this.moved = true;
    });
    this.cy.on("tap", "node[interface]", ({ target }: EventObjectNode) => onPick(target.data("interface")));
    this.cy.on("mouseover", "node", ({ target }: EventObjectNode) =>
      container.setAttribute("title", target.data("tip")),
    );
    this.cy.on("mouseout", "node", () => container.removeAttribute("title"));
    this.resizes.observe(container);
    this.restyle();
  }

  restyle(): void {
    this.cy.style(stylesheet());
  }

  show(scene: Scene): void {
    const wanted = this.elements(scene);
    const before = this.shown;
    this.shown = new Map(wanted.map((element) => [String(element.data.id), JSON.stringify(element)]));
    this.cy.batch(() => {
      this.cy.remove(this.cy.elements().filter((element) => !this.shown.has(element.id())));
      for (const element of wanted) {
        const id = String(element.data.id);
        if (this.shown.get(id) !== before.get(id)) {
          this.put(id, element);
        }
      }
    });
    this.fitUnlessMoved();
  }

  fit(): void {
    this.moved = false;
    this.fitUnlessMoved();
  }

  zoom(factor: number): void {
    this.moved = true;
    const renderedPosition = { x: this.cy.width() / 2, y: this.cy.height() / 2 };
    this.cy.zoom({ level: this.cy.zoom() * factor, renderedPosition });
  }

  pan(x: number, y: number): void {
    this.moved = true;
    this.cy.panBy({ x, y });
  }

  destroy(): void {
    this.resizes.disconnect();
    this.cy.destroy();
  }

  private elements(scene: Scene): ElementDefinition[] {
    const boxes = scene.boxes.map((box) => ({ ...box, ...measure(box) }));
    const places = this.layout.place(boxes, scene.lines);
    const nodes = boxes.map((box) => ({
      data: { ...box, home: places.get(box.id) },
      classes: `${box.kind} ${box.state}`,
    }));
    const edges = scene.lines.map((line) => edgeFor(line, scene.lines.length > LABELLED_LINES));
    return [...nodes, ...edges];
  }

  private put(id: string, { data, classes = "" }: ElementDefinition): void {
    const existing = this.cy.getElementById(id);
    const rehomed = JSON.stringify(existing.data("home")) !== JSON.stringify(data.home);
    const element = existing.empty() ? this.cy.add({ data, classes }) : existing.data(data).classes(classes);
    if (rehomed) {
      element.position({ ...data.home });
    }
  }

  private fitUnlessMoved(): void {
    const box = this.cy.nodes().boundingBox();
    const { clientWidth: width = 0, clientHeight: height = 0 } = this.cy.container() ?? {};
    const zoom = Math.min((width - 2 * MARGIN.x) / box.w, (height - 2 * MARGIN.y) / box.h, LARGEST_FIT);
    const pan = { x: (width - zoom * (box.x1 + box.x2)) / 2, y: (height - zoom * (box.y1 + box.y2)) / 2 };
    const same = zoom === this.cy.zoom() && pan.x === this.cy.pan().x && pan.y === this.cy.pan().y;
    if (!this.moved && !same && zoom > 0) {
      this.cy.viewport({ zoom, pan });
    }
  }
}
