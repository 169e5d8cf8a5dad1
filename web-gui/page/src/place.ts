// What the page shows is all in its address, as in #/routes?group=232.1.1.1, so any view can be shared as a link.
import { Store, useStore } from "./store";

export type Params = Readonly<Record<string, string | null | undefined>>;

export interface Place {
  readonly view: string;
  readonly params: Readonly<Record<string, string | undefined>>;
}

function read(): Place {
  const [, view, search] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { view: view || "fabric", params: Object.fromEntries(new URLSearchParams(search)) };
}

const place = new Store(read());
addEventListener("hashchange", () => place.set(read()));

export function usePlace(): Place {
  return useStore(place);
}

/** Leaves out empty values, and keeps addresses readable. */
export function query(params: Params): string {
  const pairs = Object.entries(params).flatMap(([name, value]) =>
    value ? [`${encodeURIComponent(name)}=${encodeURIComponent(value).replaceAll("%3A", ":")}`] : [],
  );
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}

export function href(view: string, params: Params = {}): string {
  return `#/${view}${query(params)}`;
}

/** The link to the present view with some parameters changed. */
export function hrefWith(changes: Params): string {
  return href(place.get().view, { ...place.get().params, ...changes });
}

/** Changes parameters as a step that Back undoes. */
export function go(changes: Params): void {
  location.hash = hrefWith(changes);
  place.set(read());
}

/** Changes parameters and adds nothing to the history, as typing should. */
export function adjust(changes: Params): void {
  location.replace(hrefWith(changes));
  place.set(read());
}
