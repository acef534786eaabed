import fc from "fast-check";
import { expect, test } from "vitest";
import { Diagnostics, formatDiagnostic, InputError } from "../../src/case/diagnostics.js";
import { parseNumber, parseStatements } from "../../src/case/syntax.js";

function parse(text: string) {
  const diagnostics = new Diagnostics();
  const statements = [...parseStatements(text, "f", diagnostics)];
  const show = ({ key, values, qualifiers, unit }) =>
    `${key}=${values.map((value, i) => value + (qualifiers?.has(i) ? `<${qualifiers.get(i)}>` : "")).join("|")}${unit ? `[${unit}]` : ""}`;
  return {
    statements,
    shown: statements.map(({ keyword, entries }) => [keyword, ...entries.map(show)].join(" ")),
    errors: diagnostics.all.map(formatDiagnostic),
  };
}

test.each([
  ["pipe length = 4 km,Label=a", "PIPE LENGTH=4[km] LABEL=a"],
  ["A X=1, \\  \n  Y=2 m\\\n, Z=3", "A X=1 Y=2[m] Z=3"],
  ["A X=1,\n Y=(1, \\\n 2,\n 3\n) m", "A X=1 Y=1|2|3[m]"],
  ["A X=1,\\ ! why\n! a whole line\nY=2 ! end", "A X=1 Y=2"],
  ["A X=(2:0.1, 0.3, 2 : B) s", "A X=0.1|0.1|0.3|B|B[s]"],
  ["A VARIABLE=(GT, QGST Sm3/d)", "A VARIABLE=GT|QGST<Sm3/d>"],
  [
    "A DATE=02/09/2022, C=C7*, OILVISC-TUNING=ON, F=0 -, G=5 %",
    "A DATE=02/09/2022 C=C7* OILVISC-TUNING=ON F=0[-] G=5[%]",
  ],
  ['A T="a, b ! (c)=d", U=“typeset”, V=\'single\', W=""', "A T=a, b ! (c)=d U=typeset V=single W="],
  ["A FILE=..\\fluids\\a.tab, \\\n B=1", "A FILE=..\\fluids\\a.tab B=1"],
  ['A T=(F1 "MY VALVE"@INPSIG, "C 1" OUTSIG_1)', "A T=F1<MY VALVE@INPSIG>|C 1<OUTSIG_1>"],
  ["A POINT = (.1E+05,-.2E-01)", "A POINT=.1E+05|-.2E-01"],
  ["A X=1 Y=2", "A X=1 Y=2"],
])("reads %j", (text, shown) => {
  expect(parse(text)).toMatchObject({ shown: [shown], errors: [] });
});

test("a comma left at the end of a statement does not swallow the next", () => {
  expect(parse("A X=1,\nB Y=2, \\\nEND").shown).toEqual(["A X=1", "B Y=2", "END"]);
});

test("each key has its own line", () => {
  const [{ place, entries }] = parse("\n! note\nA X=(1,\n2), \\\n Y=3").statements;
  expect([place.line, ...entries.map((entry) => entry.place.line)]).toEqual([3, 3, 5]);
});

test.each([
  ["A X=5,5 m", /^f:1: .*decimals take a point/],
  ["A X=1; Y=2", /^f:1: .*not semicolons/],
  ["A X=(1; 2)", /^f:1: .*not semicolons/],
  ['A X="open', /^f:1: a quote is never closed/],
  ["A X=(1, 2", /^f:1: the list of X needs a comma or a "\)"/],
  ["A X=(1, 2,", /^f:1: the list of X/],
  ["A X=(1,,2)", /^f:1: X lacks a value/],
  ["A X=", /^f:1: X lacks a value/],
  ["A TITLE=three short words", /^f:1: .*needs quotes/],
  ["X=1", /^f:1: X= has no keyword/],
  ["A X=(999999999:1)", /^f:1: a repeat count must be/],
  ["A X=(60000:1, 60000:1)", /^f:1: X has more than 100000 values/],
])("%j is one error, and the next statement is still read", (text, message) => {
  const { errors, shown } = parse(`${text}\nB Y=2`);
  expect(errors).toEqual([expect.stringMatching(message)]);
  expect(shown.at(-1)).toBe("B Y=2");
});

test("repeats cannot blow a small file up", () => {
  expect(parse("A X=(90000:1)\n".repeat(30)).errors[0]).toMatch(/repeats over/);
});

test("a file with too many keys is refused before any is parsed, but signs in comments and quotes are not keys", () => {
  const signs = "A=1,".repeat(1_000_001);
  expect(() => parseStatements(`B\nC ${signs}`, "f", new Diagnostics()).next()).toThrow(
    /^f:2: .*limit of 1000000 keys/,
  );
  expect(parse(`! ${signs}\nB T="${signs}"`).errors).toEqual([]);
});

test("reading stops after a hundred errors", () => {
  expect(() => parse("(\n".repeat(5000))).toThrow(/stopped after 100 errors/);
});

test("numbers", () => {
  expect([".1E+05", "1.5D-3", "−2", "+3."].map(parseNumber)).toEqual([1e4, 1.5e-3, -2, 3]);
  for (const text of ["", "0x10", "1e999", "NaN", "Infinity", "1.2.3"]) expect(parseNumber(text)).toBeNaN();
});

test("any text is read to its end, with faults reported and never thrown", () => {
  const piece = fc.constantFrom(..."AB1.=,()\\\n\"'!: ;".split(""), "\\\n", "A X=");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: "max" }), (pieces) => {
      const text = pieces.join("");
      expect(() => parse(text)).not.toThrow(InputError);
      for (const { place } of parse(text).statements) expect(place.line).toBeLessThanOrEqual(text.split("\n").length);
    }),
    { seed: 2, numRuns: 800 },
  );
});

test("where lines are broken makes no difference", () => {
  const gap = fc.constantFrom("", " ", " \\\n", "\n", "\\ \n\t", " ! note\n");
  fc.assert(
    fc.property(fc.array(gap, { minLength: 4, maxLength: 4 }), ([a, b, c, d]) => {
      expect(parse(`A X=(1,${a}2,${b}3) m,${c}Y=Z,${d}W=4`).shown).toEqual(["A X=1|2|3[m] Y=Z W=4"]);
    }),
    { seed: 3 },
  );
});
