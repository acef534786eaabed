import { real } from "../../case/keys.js";
import { keyword } from "../../case/schema.js";
import { equipment, flowpathOf } from "../../plant/feature.js";
import { DEVICE_KEYS, LOCATION_KEYS } from "../../plant/keys.js";
import type { FaceFlow } from "../../solver/laws.js";
import { boresAround } from "./bore.js";
import { resistQuadratically } from "./restriction.js";
import { addRestriction } from "./series.js";

const LOSS = keyword("LOSS", "The pressure loss of a bend or fitting at a section boundary.", {
  ...DEVICE_KEYS,
  ...LOCATION_KEYS,
  COEFF1: real("none", "The velocity heads of the upstream section that positive flow loses.", { default: 0, min: 0 }),
  COEFF2: real("none", "The same for negative flow.", { default: 0, min: 0 }),
});

export const loss = equipment({
  keyword: LOSS,
  kind: "loss",
  plotKind: "LOSS",
  build(statement, device) {
    const location = device.plant.locate(statement, flowpathOf(device));
    const [before, after] = boresAround(location);
    const forward = statement.values.COEFF1 / (2 * before * before);
    const backward = statement.values.COEFF2 / (2 * after * after);
    const resistance = (face: FaceFlow): number =>
      face.flow >= 0 ? forward * face.forward.density : backward * face.backward.density;
    addRestriction(device.plant, location.face, {
      resistance,
      apply: (face) => resistQuadratically(face, resistance(face)),
    });
    return {};
  },
});
