// The theme follows the system's until the user chooses the other one.
import { Store } from "../store";

export type Theme = "light" | "dark";

const KEY = "pimfabric.v1.theme";
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function systemTheme(): Theme {
  return prefersDark.matches ? "dark" : "light";
}

/** A browser that blocks site data throws on any use of its storage. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

function preferred(): Theme {
  const kept = storage()?.getItem(KEY);
  return kept === "light" || kept === "dark" ? kept : systemTheme();
}

function paint(value: Theme): void {
  document.documentElement.dataset.theme = value;
}

export const theme = new Store(preferred());
theme.subscribe(paint);
paint(theme.get());
prefersDark.addEventListener("change", () => theme.set(preferred()));

export function toggleTheme(): void {
  theme.set(theme.get() === "dark" ? "light" : "dark");
  if (theme.get() === systemTheme()) {
    storage()?.removeItem(KEY);
  } else {
    storage()?.setItem(KEY, theme.get());
  }
}
