import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { theme } from "../shell/theme";
import { Graph } from "./Graph";
import type { Scene } from "./scene";

const ZOOM_STEP = 1.3;
const PAN_STEP = 80;

const KEYS: Readonly<Record<string, (graph: Graph) => void>> = {
  "+": (graph) => graph.zoom(ZOOM_STEP),
  "-": (graph) => graph.zoom(1 / ZOOM_STEP),
  f: (graph) => graph.fit(),
  ArrowLeft: (graph) => graph.pan(PAN_STEP, 0),
  ArrowRight: (graph) => graph.pan(-PAN_STEP, 0),
  ArrowUp: (graph) => graph.pan(0, PAN_STEP),
  ArrowDown: (graph) => graph.pan(0, -PAN_STEP),
};

interface Props {
  readonly scene: Scene;
  /** When it changes, the picture is fitted to the window again. */
  readonly subject: string;
  readonly onPick: (interfaceName: string) => void;
  /** More controls. */
  readonly children: ComponentChildren;
}

export function Drawing({ scene, subject, onPick, children }: Props) {
  const container = useRef<HTMLDivElement>(null);
  const [graph, setGraph] = useState<Graph>();

  useEffect(() => {
    const made = container.current ? new Graph(container.current, onPick) : undefined;
    const unsubscribe = theme.subscribe(() => made?.restyle());
    setGraph(made);
    return () => {
      unsubscribe();
      made?.destroy();
    };
  }, []);
  useEffect(() => graph?.show(scene), [graph, scene]);
  useEffect(() => graph?.fit(), [graph, subject]);

  const press = (key: string) => graph && KEYS[key]?.(graph);
  const button = (key: string, label: string, face: string) => (
    <button type="button" aria-label={label} title={`${label}. The arrow keys pan.`} onClick={() => press(key)}>
      {face}
    </button>
  );

  function onKeyDown(event: KeyboardEvent): void {
    if (Object.hasOwn(KEYS, event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      press(event.key);
    }
  }

  return (
    <>
      <div class="controls" role="toolbar" aria-label="Drawing" onKeyDown={onKeyDown}>
        {children}
        {button("+", "Zoom in", "+")}
        {button("-", "Zoom out", "−")}
        {button("f", "Fit to the window", "Fit")}
      </div>
      <div class="graph" ref={container} role="img" aria-label="The fabric. A chosen stream is described beside it." />
    </>
  );
}
