// Keeps what is on the screen fresh by asking again.
import { useEffect, useState } from "preact/hooks";
import { type Params, query } from "../place";
import { Store } from "../store";
import { RequestError, read } from "./client";
import type { Readable, Reply } from "./model";

const SHORTEST_PAUSE_MS = 1500;
const LONGEST_PAUSE_MS = 20_000;
/** A dear request is repeated seldom: the pause is this many times what it took. */
const PAUSE_FACTOR = 8;

export interface Live<T> {
  /** The last good reply. It stays while later requests fail. */
  readonly data?: T;
  readonly error?: RequestError;
}

export interface Outage {
  readonly message: string;
  readonly since: number;
}

export const paused = new Store(false);
/** The requests that fail at present, for a reason other than a bad parameter. */
export const outages = new Store<ReadonlyMap<symbol, Outage>>(new Map());
const refreshes = new Store(0);

export function refreshNow(): void {
  refreshes.set(refreshes.get() + 1);
}

function refreshIfWatched(): void {
  if (isWatched()) {
    refreshNow();
  }
}

function isWatched(): boolean {
  return !paused.get() && !document.hidden;
}

paused.subscribe(refreshIfWatched);
document.addEventListener("visibilitychange", refreshIfWatched);

function noteOutage(poller: symbol, outage?: Outage): void {
  const now = new Map(outages.get());
  if (outage) {
    outages.set(now.set(poller, outage));
  } else if (now.delete(poller)) {
    outages.set(now);
  }
}

/** Asks until the returned function is called, with one request in flight at most. */
function poll<T>(ask: () => Promise<T>, show: (live: Live<T>) => void): () => void {
  const poller = Symbol();
  let live: Live<T> = {};
  let since = Date.now();
  let timer = 0;
  let state: "resting" | "asking" | "stopped" = "resting";

  async function turn(): Promise<void> {
    const start = performance.now();
    live = await ask().then(
      (data) => ({ data }),
      (cause) => ({ data: live.data, error: RequestError.from(cause) }),
    );
    if (state !== "stopped") {
      state = "resting";
      show(live);
      const { error } = live;
      since = error ? since : Date.now();
      noteOutage(poller, error && error.status !== 400 ? { message: error.message, since } : undefined);
      const pause = Math.min(PAUSE_FACTOR * (performance.now() - start), LONGEST_PAUSE_MS);
      timer = setTimeout(() => isWatched() && wake(), Math.max(pause, SHORTEST_PAUSE_MS));
    }
  }

  function wake(): void {
    if (state === "resting") {
      state = "asking";
      clearTimeout(timer);
      void turn();
    }
  }

  const unsubscribe = refreshes.subscribe(wake);
  wake();
  return () => {
    state = "stopped";
    clearTimeout(timer);
    unsubscribe();
    noteOutage(poller);
  };
}

/** With null for the parameters, nothing is asked. */
export function useLive<P extends Readable>(path: P, params: Params | null = {}): Live<Reply<P>> {
  const question = params && path + query(params);
  const [answer, setAnswer] = useState<{ question: string | null; live: Live<Reply<P>> }>();
  useEffect(
    () =>
      params
        ? poll(
            () => read(path, params),
            (live) => setAnswer({ question, live }),
          )
        : undefined,
    [question],
  );
  return answer?.question === question ? answer.live : {};
}
