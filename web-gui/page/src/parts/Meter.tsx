import type { Load } from "../api/model";

/** A share from which a limit or a link counts as nearly full. */
const NEARLY_FULL = 0.8;

export function bookedShare({ bookedBitsPerSecond, capacityBitsPerSecond }: Load): number | null {
  return capacityBitsPerSecond ? bookedBitsPerSecond / capacityBitsPerSecond : null;
}

export function fullness(share: number): "good" | "warn" | "bad" {
  return share >= 1 ? "bad" : share >= NEARLY_FULL ? "warn" : "good";
}

export function percent(share: number): string {
  return `${Math.floor(share * 100)}%`;
}

export function Meter({ share }: { share: number }) {
  return (
    <span class={`meter ${fullness(share)}`}>
      <progress value={share} aria-hidden="true" /> {percent(share)}
    </span>
  );
}
