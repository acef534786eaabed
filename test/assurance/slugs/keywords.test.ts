import { expect, it } from "vitest";
import {
  CLOSED,
  component,
  connect,
  errorsOf,
  flowpath,
  lineCase,
  loadLine,
  pipe,
  pressureNode,
  warningsOf,
} from "../../support/cases.js";
import { flowingLine } from "../../support/slug-lines.js";

const HERE = "POSITION LABEL=HERE, PIPE=1, SECTION=2";

it.each([
  ["SLUGTRACKING LEVEL=ON, STARTTIME=10, ENDTIME=5", "ENDTIME is before STARTTIME"],
  ["SLUGTRACKING LEVEL=ON, SLUGVOID=0.3, BUBBLEVOID=0.2", "BUBBLEVOID must be at least SLUGVOID"],
  ["SLUGTRACKING HYDRODYNAMIC=MANUAL", "INITPOSITIONS"],
  ["SLUGTRACKING HYDRODYNAMIC=MANUAL, INITPOSITIONS=THERE", "THERE"],
  ["SLUGTRACKING HYDRODYNAMIC=MANUAL, INITPOSITIONS=HERE, INITPERIOD=(1, 2)", "2 values for 1 positions"],
  ["SLUGTRACKING LEVEL=ON, INITSLUGVOIDS=0.1", "INITSLUGVOIDS is not supported"],
  ["SLUGTRACKING HYDRODYNAMIC=ON, GASENTRAINMENT=NYDAL", "GASENTRAINMENT is not supported"],
  ["SLUGTUNING DPONSET=2", "DPONSET is not supported"],
  ["SLUGILLEGAL PIPE=1", "cannot stand outside"],
])("refuses %s", (outside, cause) => {
  expect(errorsOf(lineCase({ outside, inside: HERE }))).toEqual([expect.stringMatching(`^case.key:\\d+: .*${cause}`)]);
});

it.each([
  ["SLUGTRACKING", "starts no slugs"],
  ["SLUGTRACKING LEVEL=ON, DELAYCONSTANT=100", "DELAYCONST has no effect without HYDRODYNAMIC=ON"],
  ["SLUGTUNING UBCOEFF1=1.1", "SLUGTUNING has no effect without SLUGTRACKING"],
  ["SLUGILLEGAL PIPE=1", "SLUGILLEGAL has no effect without SLUGTRACKING"],
  ["TRENDDATA SLUGID=1, VARIABLE=LSL", "has no variable LSL"],
  ["TRENDDATA VARIABLE=NSLUG", "has no variable NSLUG"],
])("warns of %s", (inside, cause) => {
  expect(warningsOf(lineCase({ inside }))).toEqual([expect.stringContaining(cause)]);
});

it("warns of what stands in, or is due in, a flowpath whose slugs it does not track", () => {
  const outside = [
    flowpath("OTHER", [pipe(100), "POSITION LABEL=THERE, PIPE=1, SECTION=2", "SLUGILLEGAL PIPE=1"]),
    ...[component("NODE", "A", CLOSED), component("NODE", "B", pressureNode(10))],
    ...[connect("OTHER INLET", "A FLOWTERM_1"), connect("OTHER OUTLET", "B FLOWTERM_1")],
  ];
  const manual = "SLUGTRACKING HYDRODYNAMIC=MANUAL, INITPOSITIONS=(HERE, THERE)";
  expect(warningsOf(lineCase({ outside, inside: [HERE, manual] }))).toEqual([
    "no slug is born at THERE: this SLUGTRACKING does not hold in flowpath OTHER",
    "SLUGILLEGAL has no effect without SLUGTRACKING",
  ]);
  expect(warningsOf(lineCase({ outside: [...outside, manual], inside: HERE }))).toEqual([]);
});

it("adds tags only to a case that tracks slugs", () => {
  const [plain, tracked] = [[], "SLUGTRACKING LEVEL=ON"].map((outside) => loadLine({ outside }));
  const added = tracked.tags.filter(({ name }) => !plain.findTag(name));
  expect(added.map(({ name }) => name)).toEqual(
    ["HOLFILM", "ZNEXTLO", "ZNEXTHI", "ZPREVLO", "ZPREVHI"].map((name) => `LINE.${name}`),
  );
  expect(Buffer.from(plain.snapshot()).includes("SLUG")).toBe(false);
  expect(Buffer.from(tracked.snapshot()).includes("SLUG")).toBe(true);
});

it("says when a manual slug cannot form", () => {
  const manual = "SLUGTRACKING HYDRODYNAMIC=MANUAL, INITPOSITIONS=HERE, INITSTARTTIMES=2";
  const dry = flowingLine({ diameter: 0.2, bar: 20, gas: 5, liquid: 0 }, 100, 0, 5, [manual], { inside: HERE });
  dry.advanceTo(5);
  expect(dry.takeWarnings()).toEqual([expect.stringContaining("a slug that was due at HERE was left out")]);
});
