import { useLive } from "../api/live";
import type { Switch, Topology } from "../api/model";
import { addressColumn, type Column, figureColumn } from "../parts/column";
import { List } from "../parts/List";

const PIPELINES: Record<Switch["pipeline"], string> = {
  openflow: "OpenFlow 1.3",
  "one-table": "One table",
  ofdpa: "OF-DPA",
};

const COLUMNS: readonly Column<Switch>[] = [
  addressColumn("Switch", (row) => row.device),
  { title: "Name", text: (row) => row.name },
  { title: "Driver", text: (row) => row.driver },
  { title: "Pipeline", text: (row) => PIPELINES[row.pipeline] },
  figureColumn("Flows", (row) => row.flows),
  figureColumn("Groups", (row) => row.groups),
  figureColumn("Meters", (row) => row.meters),
  { title: "Problems", text: (row) => row.problems.join(" ") || null, look: "prose" },
];

export function Switches() {
  const unused = useLive("/topology").data?.unusedSwitches ?? [];
  return (
    <List
      path="/topology"
      noun="device"
      limit=""
      rowsOf={(topology: Topology) => topology.switches}
      keyOf={(row) => row.device}
      columns={COLUMNS}
      filters={[]}
      whenEmpty="Point your OpenFlow 1.3 switches at this ONOS, on TCP port 6653."
    >
      <p class="faint">The entries are this app's alone.</p>
      {unused.map(({ device, name, reason }) => (
        <p key={device}>
          {name ?? device} is not used, because {reason}.
        </p>
      ))}
    </List>
  );
}
