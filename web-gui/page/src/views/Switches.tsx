import type { Switch, Topology } from "../api/model";
import { addressColumn, type Column, figureColumn } from "../parts/column";
import { List } from "../parts/List";

const PIPELINES: Record<Switch["pipeline"], string> = { openflow: "OpenFlow 1.3", ofdpa: "OF-DPA" };

const COST_OF_LACKING: Record<Switch["lacks"][number], string> = {
  meters: "Meters: punts and booked streams are not limited.",
  "fast-failover": "Fast failover: a failed link waits for the controller.",
};

const COLUMNS: readonly Column<Switch>[] = [
  addressColumn("Switch", (row) => row.device),
  { title: "Name", text: (row) => row.name },
  { title: "Driver", text: (row) => row.driver },
  { title: "Pipeline", text: (row) => PIPELINES[row.pipeline] },
  figureColumn("Flows", (row) => row.flows),
  figureColumn("Groups", (row) => row.groups),
  figureColumn("Meters", (row) => row.meters),
  { title: "Lacks", text: (row) => row.lacks.map((each) => COST_OF_LACKING[each]).join(" ") || null, look: "prose" },
];

export function Switches() {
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
    </List>
  );
}
