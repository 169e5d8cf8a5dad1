import { useState } from "preact/hooks";
import { number } from "../format";

const PAGE_SIZE = 100;

/** Gives one page of the rows, and the buttons that turn it. A change of `subject` goes back to the first page. */
export function usePager<Row>(rows: readonly Row[], subject: string) {
  const [chosen, choose] = useState({ subject, page: 0 });
  const lastPage = Math.max(Math.ceil(rows.length / PAGE_SIZE) - 1, 0);
  const page = chosen.subject === subject ? Math.min(chosen.page, lastPage) : 0;
  const first = page * PAGE_SIZE;
  const shown = rows.slice(first, first + PAGE_SIZE);
  // A button that is disabled outright would drop the keyboard's focus.
  const turn = (label: string, sign: string, to: number) => (
    <button
      type="button"
      aria-label={label}
      aria-disabled={to < 0 || to > lastPage}
      onClick={() => choose({ subject, page: Math.max(to, 0) })}
    >
      {sign}
    </button>
  );
  const pager = lastPage > 0 && (
    <div class="pager">
      {number(first + 1)}–{number(first + shown.length)} of {number(rows.length)}
      {turn("Previous page", "‹", page - 1)}
      {turn("Next page", "›", page + 1)}
    </div>
  );
  return { page, shown, pager };
}
