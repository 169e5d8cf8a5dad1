import { paused } from "../api/live";
import { href } from "../place";
import { toggleTheme } from "./theme";
import { VIEWS } from "./views";

const ACTIONS = new Map<string, () => void>([
  ["/", () => document.querySelector<HTMLElement>("main input")?.focus()],
  ["p", () => paused.set(!paused.get())],
  ["t", toggleTheme],
  ...VIEWS.map((view) => [view.key, () => location.assign(href(view.id))] as const),
]);

export function onShortcut(event: KeyboardEvent): void {
  const { target } = event;
  if (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) {
    if (event.key === "Escape") {
      event.preventDefault();
      target.closest("main")?.focus();
    }
    return;
  }
  const action = ACTIONS.get(event.key);
  if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
}
