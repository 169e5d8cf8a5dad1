import { BASE } from "../api/client";
import type { Status } from "../api/model";
import { count } from "../format";

function size(status: Status): string {
  return [
    count(status.switches, "switch", "switches"),
    count(status.interfaces, "interface"),
    count(status.neighbors, "neighbour"),
    count(status.routes, "route"),
  ].join(" · ");
}

function role({ node, leader, nodes }: Status["cluster"]): string {
  if (nodes.length < 2) {
    return "";
  }
  const part = node === leader ? "the leader" : `a standby; ${leader ?? "none"} leads`;
  return ` · Of ${nodes.length} nodes, this is ${node}, ${part}`;
}

export function Footer({ status }: { status: Status | undefined }) {
  return (
    <footer>
      <span>{status && size(status) + role(status.cluster)}</span>
      <span>
        <kbd>1</kbd>–<kbd>0</kbd> views <kbd>/</kbd> search <kbd>P</kbd> pause <kbd>T</kbd> theme
      </span>
      <a href={`${BASE}/v1/openapi.json`}>OpenAPI</a>
      <a href={`${BASE}/licenses.txt`}>Licences</a>
    </footer>
  );
}
