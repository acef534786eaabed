import { unsupported } from "../../case/keys.js";
import { keyword } from "../../case/schema.js";
import { component } from "../../plant/feature.js";
import type { Port } from "../../solver/laws.js";
import { selectivePort } from "./draw.js";
import { buildJunction, JUNCTION_KEYS, MEETING_KEYS, MEETING_VARIABLES } from "./junction.js";

/** An outlet passes other phases once its own fills less than this share of the node. */
const SCARCE = 0.01;

const PHASESPLITNODE = keyword("PHASESPLITNODE", "A node whose outlets each draw the phases that they are named for.", {
  ...MEETING_KEYS,
  ...JUNCTION_KEYS,
  STEAMFRACTION: unsupported("steam", [-1]),
});

/** The node holds no droplets, so its gas is dry at either terminal. */
const PORTS: Readonly<Record<string, Port | undefined>> = {
  MIXTURE: undefined,
  GAS: selectivePort(SCARCE, 0),
  DRYGAS: selectivePort(SCARCE, 0),
  LIQUID: selectivePort(SCARCE, 1),
  OIL: selectivePort(SCARCE, 1, 0),
  WATER: selectivePort(SCARCE, 1, 1),
};

export const phaseSplitNode = component({
  keyword: PHASESPLITNODE,
  kind: "phase-split node",
  plotKind: "NODE",
  flowTerminals: Object.keys(PORTS),
  variables: MEETING_VARIABLES,
  build: (statement, device, ends) => buildJunction(statement, device, ends, ({ terminal }) => PORTS[terminal]),
});
