import { useMemo } from "preact/hooks";
import { adjust, query, usePlace } from "../place";
import type { Column } from "./column";
import { usePager } from "./Pager";

export const NATURAL = new Intl.Collator("en", { numeric: true });

interface Props<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly keyOf: (row: Row) => string | number;
}

function sorted<Row>(rows: readonly Row[], { rank, text }: Column<Row>, descending: boolean): Row[] {
  const compare = (a: Row, b: Row) => (rank ? rank(a) - rank(b) : NATURAL.compare(text(a) ?? "", text(b) ?? ""));
  return [...rows].sort(descending ? (a, b) => compare(b, a) : compare);
}

/** Sorted by the column that the address names (`sort=Rate`, or `sort=-Rate` for descending), and paged. */
export function Table<Row>({ label, columns, rows, keyOf }: Props<Row>) {
  const { params } = usePlace();
  const descending = params.sort?.startsWith("-") ?? false;
  const by = columns.find((column) => column.title === params.sort?.replace(/^-/, ""));
  const ordered = useMemo(() => (by ? sorted(rows, by, descending) : rows), [rows, by, descending]);
  const { page, shown, pager } = usePager(ordered, query(params));

  function sortBy(column: Column<Row>): void {
    // Among figures, the largest is the interesting one.
    const descend = column === by ? !descending : column.look === "figure";
    adjust({ sort: (descend ? "-" : "") + column.title });
  }

  return (
    <>
      <div class="sheet" key={page}>
        <table aria-label={label}>
          <thead>
            <tr>
              {columns.map((column) => (
                <th
                  key={column.title}
                  class={column.look}
                  aria-sort={column !== by ? undefined : descending ? "descending" : "ascending"}
                >
                  <button type="button" onClick={() => sortBy(column)}>
                    {column.title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((row) => (
              <tr key={keyOf(row)}>
                {columns.map((column) => (
                  <td key={column.title} class={column.look}>
                    {(column.cell ?? column.text)(row) || <span class="faint">–</span>}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {pager}
    </>
  );
}
