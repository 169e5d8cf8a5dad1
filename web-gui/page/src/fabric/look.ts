// How boxes and lines look. The colours are those of the style sheet, so that both follow the theme.
import type { StylesheetJson } from "cytoscape";
import type { Box, BoxKind } from "./scene";

const FONT_SIZE = 13;
const ICON_ROOM = 26;
const LONGEST_LINE = 30;

/** Strokes on a grid of 20 by 20. */
const ICONS: Readonly<Partial<Record<BoxKind, string>>> = {
  switch: "M3 7h13m-3-3 3 3-3 3M17 14H4m3-3-3 3 3 3",
  router: "M1.5 7a8.5 4 0 1 0 17 0 8.5 4 0 1 0-17 0v6a8.5 4 0 0 0 17 0V7M7 5.5l6 3m0-3-6 3",
  receivers: "M2 3h16v11H2zM7 18h6m-3-4v4",
  source: "M2 5h11v10H2zm11 4 5-3v8l-5-3",
};

const ruler = document.createElement("canvas").getContext("2d");

/** The label, cut to a length that fits, and the size of the box around it. */
export function measure(box: Box): { label: string; width: number; height: number } {
  const lines = box.label
    .split("\n")
    .map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
  if (ruler) {
    ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  }
  const text = Math.max(...lines.map((line) => ruler?.measureText(line).width ?? 0));
  return { label: lines.join("\n"), width: Math.ceil(text) + 24 + (ICONS[box.kind] ? ICON_ROOM : 0), height: 42 };
}

function icon(path: string, colour: string): string {
  const svg =
    '<svg xmlns="http://www.w3.org/2000/svg" width="80" height="80" viewBox="0 0 20 20" fill="none" ' +
    `stroke="${colour}" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round"><path d="${path}"/></svg>`;
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

export function stylesheet(): StylesheetJson {
  const page = getComputedStyle(document.body);
  const colour = (name: string) => page.getPropertyValue(`--${name}`).trim();
  const text = { "font-family": page.fontFamily, "min-zoomed-font-size": 4, "overlay-opacity": 0 };
  return [
    {
      selector: "node",
      style: {
        ...text,
        shape: "round-rectangle",
        width: "data(width)",
        height: "data(height)",
        label: "data(label)",
        color: colour("text"),
        "font-size": FONT_SIZE,
        "line-height": 1.2,
        "text-wrap": "wrap",
        "text-valign": "center",
        "background-color": colour("panel"),
        "border-color": colour("wire"),
        "border-width": 1.5,
      },
    },
    ...Object.entries(ICONS).map(([kind, path]) => ({
      selector: `node.${kind}`,
      style: {
        "background-image": icon(path, colour(kind === "switch" ? "on-switch" : "faint")),
        "background-width": 20,
        "background-height": 20,
        "background-position-x": "10px",
        "text-margin-x": ICON_ROOM / 2,
      },
    })),
    {
      selector: "node.switch",
      style: { color: colour("on-switch"), "background-color": colour("switch"), "border-color": colour("switch") },
    },
    { selector: "node.interface", style: { "corner-radius": "21", "background-color": colour("hover") } },
    { selector: "node.lit", style: { "border-color": colour("faint") } },
    { selector: "node.dim", style: { "text-opacity": 0.55, "background-image-opacity": 0.4, "border-opacity": 0.5 } },
    {
      selector: "node.dim.switch",
      style: { "background-color": colour("switch-dim"), "border-color": colour("switch-dim"), "text-opacity": 0.9 },
    },
    {
      selector: "node.pending",
      style: { "border-color": colour("warn"), "border-width": 4, "border-style": "dashed" },
    },
    { selector: "node.fault", style: { "border-color": colour("bad"), "border-width": 4 } },
    {
      selector: "edge",
      style: {
        ...text,
        width: 1.5,
        "curve-style": "bezier",
        "control-point-step-size": 44,
        "line-color": colour("wire"),
        color: colour("faint"),
        "font-size": 11,
        label: "data(label)",
        "text-rotation": "autorotate",
        "source-label": "data(sourcePort)",
        "target-label": "data(targetPort)",
        "source-text-offset": 14,
        "target-text-offset": 14,
        "text-background-color": colour("back"),
        "text-background-opacity": 1,
        "text-background-padding": "2px",
      },
    },
    {
      selector: "edge.flow",
      style: {
        width: 3.5,
        color: colour("text"),
        "target-arrow-shape": "triangle",
        "target-text-offset": 28,
        "z-index": 1,
      },
    },
    ...(["source", "shared", "dense"] as const).map((kind) => ({
      selector: `edge.${kind}`,
      style: { "line-color": colour(kind), "target-arrow-color": colour(kind) },
    })),
    ...["warn", "bad"].map((load) => ({
      selector: `edge.${load}`,
      style: { width: 3, color: colour(load), "line-color": colour(load) },
    })),
    {
      selector: "edge.backup",
      style: { width: 2, "line-color": colour("good"), "line-style": "dashed", "line-dash-pattern": [2, 4] },
    },
    { selector: "edge.shared", style: { "line-style": "dashed", "line-dash-pattern": [9, 5] } },
    { selector: "edge.dense", style: { "line-style": "dashed", "line-dash-pattern": [3, 3] } },
  ];
}
