import type { FunctionComponent } from "preact";
import { Fabric } from "../fabric/Fabric";
import { Counters } from "../views/Counters";
import { Explain } from "../views/Explain";
import { Groups } from "../views/Groups";
import { Interfaces } from "../views/Interfaces";
import { Joins } from "../views/Joins";
import { Limits } from "../views/Limits";
import { Links } from "../views/Links";
import { Neighbors } from "../views/Neighbors";
import { Routes } from "../views/Routes";
import { Rps } from "../views/Rps";
import { Switches } from "../views/Switches";
import { Timeline } from "../views/Timeline";

export interface View {
  readonly id: string;
  readonly title: string;
  readonly key: string;
  readonly Content: FunctionComponent;
}

export const VIEWS: readonly View[] = [
  { id: "fabric", title: "Fabric", key: "1", Content: Fabric },
  { id: "explain", title: "Explain", key: "2", Content: Explain },
  { id: "timeline", title: "Timeline", key: "3", Content: Timeline },
  { id: "routes", title: "Routes", key: "4", Content: Routes },
  { id: "groups", title: "Groups", key: "5", Content: Groups },
  { id: "neighbors", title: "Neighbours", key: "6", Content: Neighbors },
  { id: "interfaces", title: "Interfaces", key: "7", Content: Interfaces },
  { id: "rps", title: "RPs", key: "8", Content: Rps },
  { id: "joins", title: "Static joins", key: "9", Content: Joins },
  { id: "counters", title: "Counters", key: "0", Content: Counters },
  { id: "switches", title: "Switches", key: "s", Content: Switches },
  { id: "links", title: "Links", key: "k", Content: Links },
  { id: "limits", title: "Limits", key: "l", Content: Limits },
];
