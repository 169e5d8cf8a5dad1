import type { ComponentChildren } from "preact";
import type { Tree } from "../api/model";

export type Tone = "good" | "warn" | "bad" | "plain" | Tree["kind"];

export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }) {
  return <span class={`badge ${tone}`}>{children}</span>;
}
