import fc from "fast-check";
import { expect, it } from "vitest";
import { parseCondition } from "../../src/training/condition.js";

const VALUES = { "PT-1.PT": 40, "Brønn A.TM": -5, "V.OP": 0.5, "20-PT-1.PT": 7, "LINE.HOL": 0 };
const tags = Object.keys(VALUES).map((name) => ({ name, profile: name === "LINE.HOL" ? "section" : undefined }));
const facts = { tags, alarms: [{ id: "LT-1.HI" }, { id: "20-PT-1.HI" }] };
const witness = { elapsed: 60, read: (name) => VALUES[name], alarmState: () => "acknowledged" };
const holds = (text) => parseCondition(text, facts)(witness);

it.each([
  ["pt-1.pt>39", true],
  ["20-PT-1.PT == 7 and alarm(20-PT-1.HI)", true],
  ["50-PT-1.PT == 10 and 20 - PT-1.PT == -20", true],
  ["PT-1.PT - 1 == 39 AND time >= 6e1", true],
  ['abs("Brønn A.TM" * 2) == 10', true],
  ["1 + 2 * 3 == 7 and (1 + 2) * 3 == 9 and 8 / 2 / 2 == 2 and 5 - 2 - 1 == - -2", true],
  ["1 > 2 and 1 > 2 or V.OP != .4", true],
  ["not V.OP < 1 or 1 <= 0", false],
  ["alarm(lt-1.hi) and not unacknowledged(LT-1.HI)", true],
])("finds %s to be %s", (text, truth) => expect(holds(text)).toBe(truth));

it.each([
  ["V.OP", /must be compared/],
  ["V.OP = 1", /write ==/],
  ["V.OP > 0,5", /with a point/],
  ["PT-1.PT > 40 bar", /takes no unit/],
  ["(V.OP > 1", /not closed/],
  ["0 < V.OP < 1", /< is not expected/],
  ["LINE.HOL > 0", /is a profile/],
  ["PT-2.PT > 0", /no tag PT-2.PT.*PT-1.PT/],
  ["process.exit(1)", /no tag process.exit/],
  ["constructor > 1", /no tag constructor/],
  ["alarm(X)", /no alarm X/],
  ["(".repeat(501), /at most 500/],
  ["", /ends too soon/],
])("refuses %s", (text, cause) => expect(() => holds(text)).toThrow(cause));

it("gives a truth or a RangeError for any row of tokens", () => {
  const token = fc.constantFrom(...'V.OP 1 ( ) and or not < == - * abs alarm( LT-1.HI time " ; 1e'.split(" "));
  const survives = (tokens) => {
    try {
      return typeof holds(tokens.join(" ")) === "boolean";
    } catch (error) {
      return error instanceof RangeError;
    }
  };
  fc.assert(fc.property(fc.array(token, { maxLength: 8 }), survives), { seed: 6, numRuns: 3000 });
});
