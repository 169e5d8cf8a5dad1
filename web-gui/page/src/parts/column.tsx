import type { ComponentChildren } from "preact";
import { duration, number } from "../format";
import { href } from "../place";

export interface Column<Row> {
  readonly title: string;
  /** What is searched; also what is shown and sorted, unless `cell` or `rank` is given. */
  readonly text: (row: Row) => string | null;
  readonly cell?: (row: Row) => ComponentChildren;
  readonly rank?: (row: Row) => number;
  readonly look?: "address" | "figure" | "prose";
}

export function addressColumn<Row>(title: string, text: (row: Row) => string | null): Column<Row> {
  return { title, text, look: "address" };
}

export function figureColumn<Row>(
  title: string,
  value: (row: Row) => number | null,
  format: (value: number) => string = number,
): Column<Row> {
  const text = (row: Row) => {
    const figure = value(row);
    return figure === null ? null : format(figure);
  };
  return { title, text, rank: (row) => value(row) ?? -1, look: "figure" };
}

export const UPTIME = figureColumn("Uptime", (row: { uptimeSeconds: number }) => row.uptimeSeconds, duration);
export const EXPIRES = figureColumn(
  "Expires",
  (row: { expiresSeconds: number | null }) => row.expiresSeconds,
  duration,
);
export const INTERFACE: Column<{ interface: string | null }> = { title: "Interface", text: (row) => row.interface };

/** The group, as a link to its tree. */
export const GROUP: Column<{ group: string | null; source?: string | null }> = {
  ...addressColumn("Group", (row) => row.group),
  cell: ({ group, source }) => (group ? <a href={href("fabric", { group, source })}>{group}</a> : "*"),
};
