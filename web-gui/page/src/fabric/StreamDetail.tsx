// Says in words all that the drawing shows of a stream, so that nothing depends on seeing it.
import type { ComponentChildren } from "preact";
import type { RequestError } from "../api/client";
import type { Hop, Link, Route, Topology, Tree } from "../api/model";
import { bitRate, count, duration, packetRate, streamName, switchName, words } from "../format";
import { Badge } from "../parts/Badge";
import { Notice, Pending } from "../parts/Notice";
import { Flags, OifState, oifCause, rateOf, routeKey, TreeBadge, upstreamOf } from "../parts/route";
import { href, hrefWith } from "../place";
import type { Stream } from "./stream";

const ROUTES_SHOWN = 20;

function Fact({ name, children }: { name: string; children: ComponentChildren }) {
  return children ? (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  ) : null;
}

function Facts({ route, tree }: { route: Route; tree: Tree | undefined }) {
  return (
    <dl>
      <Fact name="Rate">
        {route.packetsPerSecond > 0 ? `${rateOf(route)} · ${packetRate(route.packetsPerSecond)}` : rateOf(route)}
      </Fact>
      <Fact name="Booked">{tree && tree.bookedBitsPerSecond > 0 && bitRate(tree.bookedBitsPerSecond)}</Fact>
      <Fact name="Mode">
        {words(route.mode)}, flags <Flags flags={route.flags} />
      </Fact>
      <Fact name="RP">{route.rp}</Fact>
      <Fact name="Incoming">{route.iif && route.iif + (route.rpfNeighbor ? `, from ${route.rpfNeighbor}` : "")}</Fact>
      <Fact name="Upstream">{upstreamOf(route)}</Fact>
      <Fact name="Register">{route.register !== "no-info" && words(route.register)}</Fact>
      {route.asserts.map((each) => (
        <Fact key={each.interface} name="Assert">
          {each.won ? `won on ${each.interface}` : `lost on ${each.interface} to ${each.winner}`}
        </Fact>
      ))}
      <Fact name="Protected">
        {tree && tree.links.length > 0 && `${tree.backups.length} of ${count(tree.links.length, "link")}`}
      </Fact>
      <Fact name="Uptime">{duration(route.uptimeSeconds)}</Fact>
    </dl>
  );
}

function Outgoing({ route, tree }: { route: Route; tree: Tree | undefined }) {
  const unreached = (name: string) => tree?.egress.find((egress) => egress.interface === name && !egress.reached);
  if (route.oifs.length === 0) {
    return <p class="faint">No outgoing interface.</p>;
  }
  return (
    <ul class="oifs" aria-label="Outgoing interfaces">
      {route.oifs.map((oif) => (
        <li key={oif.interface}>
          <strong>{oif.interface}</strong>
          {unreached(oif.interface) ? <Badge tone="bad">not reached</Badge> : <OifState oif={oif} />}
          <span class="faint">{unreached(oif.interface)?.refusedBecause ?? oifCause(oif)}</span>
          <a href={href("explain", { group: route.group, source: route.source, interface: oif.interface })}>Explain</a>
        </li>
      ))}
    </ul>
  );
}

function Rule({ hop }: { hop: Hop }) {
  if (hop.problem !== null) {
    return <span class="bad">{hop.problem}</span>;
  }
  return <Badge tone={hop.installed ? "good" : "warn"}>{hop.installed ? "installed" : "pending"}</Badge>;
}

function Hops({ tree, topology }: { tree: Tree; topology: Topology | undefined }) {
  return (
    <table aria-label="Switches on the tree">
      <thead>
        <tr>
          <th>Switch</th>
          <th>In</th>
          <th>Out</th>
          <th>Rule</th>
        </tr>
      </thead>
      <tbody>
        {tree.switches.map((hop) => (
          <tr key={hop.device}>
            <td title={hop.device}>{switchName(topology, hop.device)}</td>
            <td>{hop.inPort}</td>
            <td>{hop.outPorts.join(", ") || "drop"}</td>
            <td>
              <Rule hop={hop} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Backups({ tree, topology }: { tree: Tree; topology: Topology | undefined }) {
  const path = (links: readonly Link[]) =>
    [links[0]?.from, ...links.map((link) => link.to)].map((at) => at && switchName(topology, at.device)).join(" → ");
  return (
    <details>
      <summary>Backup paths</summary>
      {tree.backups.map(({ protects, links }) => (
        <p key={path([protects])}>
          <span class="faint">If {path([protects])} fails:</span> {path(links)}
        </p>
      ))}
    </details>
  );
}

interface Props {
  readonly group: string;
  readonly source: string | undefined;
  readonly stream: Stream | undefined;
  readonly error: RequestError | undefined;
  readonly topology: Topology | undefined;
}

export function StreamDetail({ group, source, stream, error, topology }: Props) {
  const routes = stream?.routes ?? [];
  return (
    <aside class="detail" aria-label="Chosen stream">
      <p class="links">
        <a href={href("explain", { group, source })}>Explain</a>
        <a href={href("timeline", { group })}>Timeline</a>
        {source && <a href={hrefWith({ source: null })}>Whole group</a>}
        <a href={hrefWith({ group: null, source: null, show: null })}>Close</a>
      </p>
      {!stream && <Pending error={error} />}
      {stream && routes.length === 0 && (
        <Notice title={`No route for ${streamName({ source: source ?? null, group })}`}>
          Its tree lights up here as soon as there is one.
        </Notice>
      )}
      {routes.slice(0, ROUTES_SHOWN).map((route) => {
        const tree = stream?.trees.find((each) => each.source === route.source && each.group === route.group);
        return (
          <section key={routeKey(route)}>
            <h2>
              <span class="address">{streamName(route)}</span> <TreeBadge tree={route.tree} />
            </h2>
            <Facts route={route} tree={tree} />
            <Outgoing route={route} tree={tree} />
            {tree && tree.switches.length > 0 && <Hops tree={tree} topology={topology} />}
            {tree && tree.backups.length > 0 && <Backups tree={tree} topology={topology} />}
          </section>
        );
      })}
      {routes.length > ROUTES_SHOWN && (
        <a href={href("routes", { group })}>{count(routes.length - ROUTES_SHOWN, "more route")}</a>
      )}
    </aside>
  );
}
