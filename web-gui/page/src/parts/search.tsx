import { useMemo } from "preact/hooks";
import { adjust, usePlace } from "../place";

export function SearchBox({ hint }: { hint: string }) {
  return (
    <input
      type="search"
      aria-label={hint}
      placeholder={hint}
      value={usePlace().params.q ?? ""}
      onInput={(event) => adjust({ q: event.currentTarget.value })}
      spellcheck={false}
    />
  );
}

/** The rows whose text holds every word that was typed. */
export function useSearch<Row>(rows: readonly Row[], textOf: (row: Row) => string, typed = ""): readonly Row[] {
  const searching = typed.trim() !== "";
  const texts = useMemo(() => (searching ? rows.map((row) => textOf(row).toLowerCase()) : []), [rows, searching]);
  return useMemo(() => {
    const terms = typed.toLowerCase().split(/\s+/);
    return searching ? rows.filter((_, index) => terms.every((term) => texts[index]?.includes(term))) : rows;
  }, [texts, typed]);
}
