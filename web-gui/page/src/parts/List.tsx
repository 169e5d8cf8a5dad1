import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { useLive } from "../api/live";
import { MOST_ROWS, type Readable, type Reply } from "../api/model";
import { count, number } from "../format";
import { go, href, usePlace } from "../place";
import type { Column } from "./column";
import { Field, type FieldName, valuesOf } from "./Field";
import { Notice, Pending } from "./Notice";
import { SearchBox, useSearch } from "./search";
import { Table } from "./Table";

interface Props<P extends Readable, Row> {
  readonly path: P;
  /** What one row is called. */
  readonly noun: string;
  readonly rowsOf: (reply: Reply<P>) => readonly Row[];
  readonly keyOf: (row: Row) => string | number;
  readonly columns: readonly Column<Row>[];
  /** Those that the server applies, to all its rows. The search box sees only the rows that were loaded. */
  readonly filters: readonly FieldName[];
  readonly limit?: string;
  /** How many things these rows are, if not one each. */
  readonly tally?: (rows: readonly Row[]) => number;
  /** What would make a row appear. */
  readonly whenEmpty: string;
  readonly children?: ComponentChildren;
}

/** One list of the API, as a live table with a search box and filters. */
export function List<P extends Readable, Row>(props: Props<P, Row>) {
  const { noun, columns, filters, limit = MOST_ROWS } = props;
  const { view, params } = usePlace();
  const { data, error } = useLive(props.path, {
    ...Object.fromEntries(filters.map((name) => [name, params[name]])),
    limit,
  });
  const loaded = useMemo(() => (data ? props.rowsOf(data) : []), [data]);
  const rows = useSearch(loaded, (row) => columns.map((column) => column.text(row)).join("\n"), params.q);
  const narrowed = Boolean(params.q) || filters.some((name) => params[name]);
  const cut = data && "next" in data && data.next !== null;

  function content() {
    if (!data) {
      return <Pending error={error} />;
    }
    if (rows.length > 0) {
      return <Table label={`${noun}s`} columns={columns} rows={rows} keyOf={props.keyOf} />;
    }
    return narrowed ? (
      <Notice title={`No ${noun} matches`}>
        <a href={href(view)}>Show all {noun}s</a>
      </Notice>
    ) : (
      <Notice title={`No ${noun}s`}>{props.whenEmpty}</Notice>
    );
  }

  return (
    <section class="list">
      <div class="toolbar">
        <SearchBox hint={`Search ${noun}s`} />
        <form
          aria-label="Filters"
          onChange={(event) => go(valuesOf(event.currentTarget))}
          onSubmit={(event) => event.preventDefault()}
        >
          {filters.map((name) => (
            <Field
              key={name}
              name={name}
              value={params[name]}
              hint={name === "interface" ? "any" : "address or prefix"}
              error={error}
            />
          ))}
        </form>
        <output>
          {data && count(props.tally?.(rows) ?? rows.length, noun)}
          {cut && `. Only the first ${number(loaded.length)} are loaded: filter to reach the rest.`}
        </output>
      </div>
      {content()}
      {props.children}
    </section>
  );
}
