import type { Load, Topology } from "../api/model";
import { bitRate, switchName } from "../format";
import { type Column, figureColumn } from "../parts/column";
import { List } from "../parts/List";
import { bookedShare, Meter, percent } from "../parts/Meter";

type Row = Load & { readonly from: string; readonly to: string };

/** Each direction of a link, then the way out of each interface. */
function rowsOf(topology: Topology): Row[] {
  const port = (at: { device: string; port: number }) => `${switchName(topology, at.device)}/${at.port}`;
  return [
    ...topology.links.map((link) => ({ ...link, from: port(link.from), to: port(link.to) })),
    ...topology.interfaces.map((edge) => ({ ...edge, from: port(edge), to: `interface ${edge.name}` })),
  ];
}

function Use({ row }: { row: Row }) {
  const share = bookedShare(row);
  return share === null ? <span class="faint">–</span> : <Meter share={share} />;
}

const COLUMNS: readonly Column<Row>[] = [
  { title: "From", text: (row) => row.from },
  { title: "To", text: (row) => row.to },
  { ...figureColumn("Load", bookedShare, percent), cell: (row) => <Use row={row} /> },
  figureColumn("Booked", (row) => row.bookedBitsPerSecond, bitRate),
  figureColumn("Capacity", (row) => row.capacityBitsPerSecond, bitRate),
];

export function Links() {
  return (
    <List
      path="/topology"
      noun="port"
      limit=""
      rowsOf={rowsOf}
      keyOf={(row) => `${row.from} ${row.to}`}
      columns={COLUMNS}
      filters={[]}
      whenEmpty="Links appear once switches have connected and ONOS has discovered their cables."
    >
      <p class="faint">Load is what the bandwidth policy has booked. Streams that it does not cover are not counted.</p>
    </List>
  );
}
