import { type Params, query } from "../place";
import type { Failure, NewJoin, Outcome, Readable, Reply } from "./model";

// With the origin spelled out, fetch also works when the page's address holds a user name and password.
export const BASE = `${location.origin}/onos/pimfabric`;
const PATIENCE_MS = 30_000;

export class RequestError extends Error {
  /** @param status 0 if no answer came */
  constructor(
    message: string,
    readonly status: number,
    readonly parameter: string | null = null,
  ) {
    super(message);
  }

  static from(cause: unknown): RequestError {
    return cause instanceof RequestError ? cause : new RequestError("ONOS does not answer.", 0);
  }
}

async function refusal(response: Response): Promise<RequestError> {
  const { status } = response;
  if (response.headers.get("Content-Type")?.startsWith("application/json")) {
    const failure: Failure = await response.json();
    return new RequestError(failure.message, status, failure.parameter);
  }
  const known: Record<number, string> = {
    401: "You are no longer signed in. Reload the page to sign in.",
    404: "The app org.pimfabric is not active in ONOS.",
  };
  return new RequestError(known[status] ?? `ONOS answered with status ${status}.`, status);
}

async function request<T>(path: string, init: RequestInit = {}): Promise<T> {
  const response = await fetch(`${BASE}/v1${path}`, { ...init, signal: AbortSignal.timeout(PATIENCE_MS) });
  if (!response.ok) {
    throw await refusal(response);
  }
  return response.json();
}

export function read<P extends Readable>(path: P, params: Params): Promise<Reply<P>> {
  return request(path + query(params));
}

export function addJoin(join: NewJoin): Promise<Outcome> {
  const headers = { "Content-Type": "application/json" };
  return request("/joins", { method: "POST", headers, body: JSON.stringify(join) });
}

export function removeJoin({ interface: name, group, source }: NewJoin): Promise<Outcome> {
  return request(`/joins${query({ interface: name, group, source })}`, { method: "DELETE" });
}
