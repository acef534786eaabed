import fc from "fast-check";
import { expect, test } from "vitest";
import { FluidFields } from "../../src/fluids/fields.js";
import { FluidProperties } from "../../src/fluids/fluid.js";
import { TableSweep } from "../../src/fluids/table/sweep.js";
import { BARS, CELSIUS, keywordTable, read } from "./tables.js";

const POINTS = 4;
const near = (nodes, spread) =>
  fc.oneof(fc.constantFrom(...nodes), fc.double({ min: nodes[0] - spread, max: nodes.at(-1) + spread, noNaN: true }));
const points = fc.array(fc.tuple(near(BARS, 0.9), near(CELSIUS, 5)), { minLength: POINTS, maxLength: POINTS });

// A snapshot repeats only if a cell has the same properties whichever way they are looked up, and whatever came before.
test("a sweep of two tables gives each point's own look-up to the bit, on nodes and beyond the range too", () => {
  const fluids = [read(keywordTable()).fluid, read(keywordTable({ columns: { ROHL: (p) => 700 + 2e-6 * p } })).fluid];
  const [pressure, temperature] = [new Float64Array(POINTS), new Float64Array(POINTS)];
  const [swept, single] = [new FluidFields(POINTS), new FluidFields(POINTS)];
  const sweep = new TableSweep(new Set(fluids.map(({ nodes }) => nodes)), pressure, temperature, swept);
  const record = new FluidProperties();
  fc.assert(
    fc.property(points, (states) => {
      states.forEach(([bar, celsius], at) => {
        [pressure[at], temperature[at]] = [bar * 1e5, celsius + 273.15];
        single.store(at, record, fluids[at >> 1].evaluate(pressure[at], temperature[at], record));
      });
      fluids.forEach(({ nodes }, index) => sweep.lookUp(nodes, 2 * index, 2 * index + 2));
      expect(swept).toEqual(single);
      expect(fluids[0].nodes.gasDensity(pressure[0], temperature[0])).toBe(single.gas.density[0]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
