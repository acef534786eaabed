import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/case/diagnostics.js";
import { type HistorianOptions, readHistorian } from "../../../src/online/readings/historian.js";

const open = (text: string | Buffer, options: HistorianOptions = {}, names = ["PT"]) =>
  readHistorian(Buffer.from(text), "h.csv", names, options);
const datesOf = (cells: string[], options: HistorianOptions = {}, heading = "time") =>
  [...open(`${heading};PT\n${cells.map((cell) => `${cell};1`).join("\n")}`, options)].map(({ date }) => date);
const NOON = Date.UTC(2024, 2, 25, 12, 30, 15);

describe("dates", () => {
  it.each([
    "2024-03-25T12:30:15Z",
    "2024-03-25 14:00:15.000+01:30",
    "2024/03/25 12:30:15",
    "25.03.2024 12:30:15,0",
    "25/03/24 12:30:15",
    "3/25/2024 12:30:15 PM",
    "25-Mar-24 12:30:15",
    "March 25, 2024 12:30:15 UTC",
    "20240325T123015",
    "1711369815",
    "1711369815000",
    "1711369815000000000",
    "45376.52100694444",
  ])("reads %s", (text) => expect(datesOf([text])).toEqual([NOON]));

  it("reads elapsed time, and a time of day across midnight", () => {
    expect(datesOf(["0", "0,5"])).toEqual([0, 500]);
    expect(datesOf(["30000", "30010"])).toEqual([30_000_000, 30_010_000]);
    expect(datesOf(["0", "2"], {}, "Time [min]")).toEqual([0, 120_000]);
    expect(datesOf(["23:59:59", "00:00:01"])).toEqual([86_399_000, 86_401_000]);
  });

  it("takes the order of day and month from the whole file, or asks", () => {
    expect(datesOf(["12/03/2024 00:00", "13/03/2024 00:00"])[0]).toBe(Date.UTC(2024, 2, 12));
    expect(datesOf(["03/12/2024 00:00", "03/13/2024 00:00"])[0]).toBe(Date.UTC(2024, 2, 12));
    expect(() => datesOf(["03/12/2024 00:00"])).toThrow(/h.csv:2: .* day or the month first/);
    expect(datesOf(["03/12/2024 00:00"], { dates: "day-first" })).toEqual([Date.UTC(2024, 11, 3)]);
    expect(() => datesOf(["13/03/2024", "03/14/2024"])).toThrow(/h.csv:3: .* line 2 has the day first/);
  });

  it("tells apart the two passes of the hour that a zone repeats, in either direction", () => {
    const clock = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"].map((time) => `2024-10-27 ${time}`);
    const expected = clock.map((_, index) => Date.UTC(2024, 9, 26, 23, 30 + 30 * index));
    expect(datesOf(clock, { timeZone: "Europe/Oslo" })).toEqual(expected);
    expect(datesOf(clock.toReversed(), { timeZone: "Europe/Oslo" })).toEqual(expected);
    expect(() => datesOf(["2024-03-31 02:30"], { timeZone: "Europe/Oslo" })).toThrow(/h.csv:2: .* skipped/);
    const unzoned = open(["time,PT", ...clock.map((time) => `${time},1`)].join("\n"));
    expect(unzoned.warnings).toMatchObject([{ line: 5, message: expect.stringContaining("timeZone") }]);
    expect(() => datesOf(clock, { timeZone: "Oslo" })).toThrow(/not a time zone/);
  });

  it("refuses a date that is none, except on a last line that was cut short", () => {
    expect(() => datesOf(["2024-02-30 00:00", "2024-03-01 00:00"])).toThrow(
      /h.csv:2: "2024-02-30 00:00" is not a date/,
    );
    expect(open("time,PT\n2024-03-01 00:00,1\n2024-03-01 0").warnings).toMatchObject([{ line: 3 }]);
  });

  it("leaves out the dates of a faulty clock", () => {
    const good = Array.from({ length: 20 }, (_, minute) => `2024-03-01 00:${10 + minute}`);
    expect(datesOf(["1970-01-01 00:00", ...good, "2099-01-01 00:00"])).toHaveLength(20);
  });
});

describe("layouts", () => {
  const expected = [
    { instrument: 0, date: NOON, value: 1234.5, quality: "good" },
    { instrument: 1, date: NOON, value: NaN, quality: "bad" },
    { instrument: 1, date: NOON + 1000, value: -2, quality: "good" },
  ];
  const wide = "time,PT,FT\n2024-03-25 12:30:15,1234.5,I/O Timeout\n2024-03-25 12:30:16,,-2\n";
  const long = (good: string, bad: string) =>
    `Tag Name,Timestamp,Value,Quality\nFT,1711369816,-2,${good}\nPT,1711369815,1234.5,${good}\nXT,1,1,\nFT,1711369815,,${bad}`;

  it.each([
    ["wide", wide],
    ["UTF-16", Buffer.from(`\ufeff${wide.replaceAll("\n", "\r\n")}`, "utf16le")],
    [
      "a spreadsheet's",
      "Export; all\n\nDate;Time;pt;ft\n;;bar;kg/s\n25.03.2024;12:30:16;;−2\n25.03.2024;12:30:15;1.234,5;Bad\n;;;",
    ],
    ["quoted", '"time","PT [bar]","FT (kg/s)"\n"1711369815","1,234.5","#N/A"\n"1711369816","","-2"'],
    ["long, with words", long("Good", "Bad_NoCommunication")],
    ["long, with classic OPC's codes", long("192", "0")],
    ["long, with OPC UA's codes", long("0", "0x80310000")],
    ["long, with OPC UA's code for a good value that was clamped", long("0x00300000", "0x80310000")],
    ["long, with a classic historian's codes for raw values", long("262336", "262144")],
  ])("reads %s", (_, text) => expect([...open(text, {}, ["PT", "FT"])]).toEqual(expected));

  it("tells the units, the empty cells and what is missing", () => {
    const { instruments, warnings } = open("t,PT-100,FT\ns,bara,\n0,,Bad\n1,2,3", {}, ["PT-100", "FT", "PT-200"]);
    expect(instruments.slice(0, 2)).toEqual([
      { unit: "bara", readings: 1, bad: 0, empty: 1 },
      { readings: 2, bad: 1, empty: 0 },
    ]);
    expect(warnings).toMatchObject([
      { message: "there is no column PT-200" },
      { line: 3, message: expect.stringContaining('"Bad" is not a number') },
    ]);
  });

  it.each([
    ["", /empty/],
    ["time,XT\n0,1", /no header line names the instruments/],
    ["time,PT\n", /no readings/],
    ["time,PT,PT\n0,1,2", /appears twice/],
    ["time,PT\n0,1,5", /h.csv:2: this row has 3 cells/],
    ["time;PT\n0;1,234", /h.csv:2: .* thousands or decimals/],
    ["x".repeat(2 ** 21), /longer than the limit/],
  ])("refuses a file, case %#", (text, message) => expect(() => open(text)).toThrow(message));

  it.each(["utf8", "utf16le"] as const)("reads a long file in %s from pieces that split its lines", (encoding) => {
    const rows = Array.from({ length: 3000 }, (_, index) => `${index},${index},${"ø".repeat(60)}`);
    const bytes = Buffer.from(["time,PT,note", ...rows].join("\r\n"), encoding);
    function* pieces() {
      for (let start = 0; start < bytes.length; start += 7777) yield bytes.subarray(start, start + 7777);
    }
    expect([...readHistorian(pieces, "h.csv", ["PT"])].map(({ value }) => value)).toEqual(
      rows.map((_, index) => index),
    );
  });

  it("gives readings in order or an input error, whatever the cells", () => {
    const cell = fc.oneof(
      fc.string({ maxLength: 6 }),
      fc.double().map(String),
      fc.constantFrom("1", "2024-01-01", "1:30", '"'),
    );
    const property = fc.property(fc.array(fc.array(cell, { maxLength: 3 })), (rows) => {
      let dates: number[] = [];
      try {
        dates = [...open(["time,PT", ...rows].join("\n"))].map(({ date }) => date);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      expect(dates).toEqual(dates.filter(Number.isFinite).sort((a, b) => a - b));
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("a remark", () => {
  const rows = (remark: string) => `time,PT,note\n0,1,12" valve\n10,2,${remark}\n20,3,\n30,4,\n`;
  it("may have line breaks between its quotes", () => {
    const recording = open(rows('"two\n""more""\nlines"'), { dates: "seconds" });
    expect([...recording].map(({ value }) => value)).toEqual([1, 2, 3, 4]);
  });
  it("whose quote is not closed is reported with its line", () => {
    expect(() => open(rows('"open'), { dates: "seconds" })).toThrow("h.csv:3: ");
  });
});
