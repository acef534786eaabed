import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/case/diagnostics.js";
import { formatCsvLine, limitBeforeParsing, readCsv } from "../../src/results/csv.js";

function numbersIn(content) {
  const table = readCsv(Buffer.from(content), "a.csv", ["TIME", "FLOW"]);
  return table.rows.map((row) => ["TIME", "FLOW"].map((name) => table.number(row, table.indexOf(name))));
}

describe("reading", () => {
  it.each([
    ["plain", "TIME,FLOW\n0.5,-1.25\n2,1e3\n"],
    ["with a byte order mark and CRLF", "\ufeffTIME,FLOW\r\n0.5,-1.25\r\n2,1e3"],
    ["in UTF-16 with tabs", Buffer.from("\ufeffTIME\tFLOW\n0.5\t-1.25\n2\t1000\n", "utf16le")],
    ["with semicolons and decimal commas", "sep=;\nTIME;FLOW\n0,5;-1,250\n2;1,0E3\n"],
    ["with quoted decimal commas", 'TIME,FLOW\n"0,5","\u22121,25"\n2,1000\n'],
    ["under a title, with empty rows", 'Flow, 6" line,,\n\nTIME,FLOW,\n,,\n0.5,-1.25,\n\n2,1000,\n'],
    ["in another case and order", " flow , Note, Time\n-1.25 ,x, .5\n+1000,,2\n"],
  ])("takes a file %s", (_, content) => {
    expect(numbersIn(content)).toEqual([
      [0.5, -1.25],
      [2, 1000],
    ]);
  });

  it("finds the header under a title when no column is required", () => {
    expect(readCsv(Buffer.from("My export\n\nt;p\n1,5;2,5\n"), "a.csv").columns).toEqual(["t", "p"]);
  });

  it.each([
    ["", "a.csv: the file is empty"],
    ["1,2\n", "a.csv: no header line names the columns TIME, FLOW"],
    ["TIME,FLWO\n1,2", 'a.csv:1: the column FLOW is missing; is it "FLWO"?'],
    ["TIME,FLOW,flow\n1,2,3", "a.csv:1: the column flow appears twice"],
    ["title\nTIME,FLOW\n\n1,2,5", "a.csv:4: this row has 3 cells, but the header has 2"],
    ['TIME,FLOW,NOTE\n1,2,"a\nb"\n3', "a.csv:4: FLOW is empty"],
    ['TIME,FLOW\n1,2\n3,"4\n5,6', "a.csv:3: a quotation mark is not closed"],
    ["TIME,FLOW\n1,0x10", 'a.csv:2: FLOW is "0x10", which is not a number'],
    ["TIME,FLOW\n1,1e999", 'a.csv:2: FLOW is "1e999", which is not a number'],
    ["TIME;FLOW\n1;1,250", 'a.csv:2: FLOW is "1,250", which may be thousands or decimals'],
    ["TIME;FLOW\n0,5;1.250", 'a.csv:2: FLOW is "1.250", which may be thousands or decimals'],
    ['TIME,FLOW\n0.5,"1,250"', 'a.csv:2: FLOW is "1,250", which may be thousands or decimals'],
  ])("places the fault of %j", (content, message) => {
    expect(() => numbersIn(content)).toThrow(message);
  });

  it("refuses too many rows, but does not count empty ones or the lines within a cell", () => {
    expect(() => numbersIn(`TIME,FLOW\n${"1,2\n".repeat(500_001)}`)).toThrow("more rows than the limit of 500000");
    expect(() =>
      limitBeforeParsing(`${",\n".repeat(500_001)}1,"${"a\n".repeat(500_001)}"\n`, ",", "a.csv"),
    ).not.toThrow();
  });

  it("meets any text with numbers or an input error", () => {
    const text = fc.string({ unit: fc.constantFrom(...'12.,;"\n \t-e', "TIME", "FLOW"), maxLength: 30 });
    const outcome = (content) => {
      try {
        return numbersIn(content).flat().every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(
      fc.property(text, text, (title, body) => outcome(`${title}\nTIME,FLOW\n${body}`)),
      { seed: 6, numRuns: 500 },
    );
  });
});

describe("writing", () => {
  it("keeps formulas inert and numbers as they are", () => {
    expect(formatCsvLine(["=1+1", "@x", "-a", " +b", "-1.5", -2, NaN])).toBe("'=1+1,'@x,'-a,' +b,-1.5,-2,\n");
  });

  it("writes what the reader reads back", () => {
    const label = fc.string({ unit: fc.constantFrom(...'ab,;"\n \t') }).map((text) => `x${text}x`);
    const check = (text, value) => {
      const table = readCsv(Buffer.from(formatCsvLine(["A", "B"]) + formatCsvLine([text, value])), "a.csv", ["A", "B"]);
      return table.rows[0].cells[0] === text && table.number(table.rows[0], 1) === value;
    };
    fc.assert(fc.property(label, fc.double({ noNaN: true, noDefaultInfinity: true }), check), { seed: 6 });
  });
});
