import type { RequestError } from "../api/client";
import { useLive } from "../api/live";
import { MOST_ROWS, type Route } from "../api/model";
import { count, number } from "../format";
import { Notice, Pending } from "../parts/Notice";
import { usePager } from "../parts/Pager";
import { rateOf, routeKey, TreeBadge } from "../parts/route";
import { SearchBox, useSearch } from "../parts/search";
import { href, hrefWith, usePlace } from "../place";

/** A whole group address or prefix. The server looks it up, since it may lie beyond the rows that were loaded. */
const GROUP_FILTER = /^(2(2[4-9]|3\d)(\.\d+){3}|ff[\da-f]{2}(:[\da-f]*){2,7}([\da-f]|(?=\/)))(\/\d+)?$/i;
const NO_ROUTES: readonly Route[] = [];

function textOf(route: Route): string {
  return [route.group, route.source, route.tree, route.mode, route.iif, ...route.oifs.map((oif) => oif.interface)].join(
    " ",
  );
}

/** The arrow keys go from the search box down the streams, and back. */
function moveFocus(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>("input, li a")];
  const next = step && stops[stops.findIndex((stop) => stop.matches(":focus")) + step];
  if (next) {
    event.preventDefault();
    next.focus();
  }
}

function Entry({ route, chosen, tabStop }: { route: Route; chosen: boolean; tabStop: boolean }) {
  const { group, source } = route;
  return (
    <li>
      <a href={hrefWith({ group, source })} aria-current={chosen} tabIndex={tabStop ? 0 : -1}>
        <strong class="address">{group}</strong>
        <span class="rate">{rateOf(route)}</span>
        <span class="address faint">{source ?? "* (all sources)"}</span>
        <TreeBadge tree={route.tree} />
      </a>
    </li>
  );
}

function Nothing({ loaded, error, group }: { loaded: boolean; error?: RequestError; group?: string }) {
  const { params } = usePlace();
  if (!loaded) {
    return <Pending error={error} />;
  }
  if (params.q || params.interface) {
    return <Notice title="No stream matches">{group && <a href={href("explain", { group })}>Ask why</a>}</Notice>;
  }
  return (
    <Notice title="No streams yet">
      A stream appears when a receiver joins or a source sends. If one is missing, <a href={href("explain")}>ask why</a>
      .
    </Notice>
  );
}

export function StreamList() {
  const { params } = usePlace();
  const typed = params.q?.trim() ?? "";
  const group = GROUP_FILTER.test(typed) ? typed : undefined;
  const { data, error } = useLive("/routes", { group, interface: params.interface, limit: MOST_ROWS });
  const found = useSearch(data?.routes ?? NO_ROUTES, textOf, group ? "" : typed);
  const routes = found.filter((route) => route.group !== null);
  const { page, shown, pager } = usePager(routes, `${typed} ${params.interface}`);
  const chosen = shown.find((route) => route.group === params.group && route.source === (params.source ?? null));

  return (
    <section class="streams" aria-label="Streams" onKeyDown={moveFocus}>
      <SearchBox hint="Search streams" />
      <output>
        {data && count(routes.length, "stream")}
        {data?.next && ` of the first ${number(data.routes.length)}`}
        {params.interface && (
          <>
            {` on ${params.interface} `}
            <a href={hrefWith({ interface: null })}>Show all</a>
          </>
        )}
      </output>
      {shown.length === 0 && <Nothing loaded={data !== undefined} error={error} group={group} />}
      <ul key={page}>
        {shown.map((route) => (
          <Entry
            key={routeKey(route)}
            route={route}
            chosen={route === chosen}
            tabStop={route === (chosen ?? shown[0])}
          />
        ))}
      </ul>
      {pager}
    </section>
  );
}
