import type { ComponentChildren } from "preact";
import type { RequestError } from "../api/client";

/** Stands where there is nothing to show, and says why. */
export function Notice({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="notice" role="status">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

/** Stands in for a reply that has not come. */
export function Pending({ error }: { error: RequestError | undefined }) {
  if (!error) {
    return <p class="notice loading">Loading…</p>;
  }
  return (
    <div class="notice bad" role="alert">
      <strong>{error.status === 400 ? "Check what you entered" : "This could not be loaded"}</strong>
      <p>{error.message}</p>
    </div>
  );
}
