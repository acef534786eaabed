// How long `tieback` takes to refuse a file past each limit, and how much memory: node test/bench/limits.js
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const REPORT = `data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.resourceUsage())))`;
const filled = (piece, mebibytes = 60) => piece.repeat((mebibytes * 2 ** 20) / piece.length);
const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("");
const line = (inside) =>
  `FILES PVTFILE=crude.tab\nOPTIONS TEMPERATURE=UGIVEN\nNETWORKCOMPONENT TYPE=FLOWPATH, TAG=F\n${inside}ENDNETWORKCOMPONENT\nENDCASE\n`;
const PIPE = "PIPE LENGTH=1e5, ELEVATION=0, DIAMETER=0.2, ROUGHNESS=0, NSEGMENT=100000\n";
const table = (index, hottest) =>
  `PVTTABLE LABEL=F${index}, PRESSURE=(1e5,1e7), TEMPERATURE=(0,${hottest}), COLUMNS=(PT,TM,ROG,ROHL,RS,VISG,VISHL)\n` +
  numbered(4, (at) => `PVTTABLE POINT=(${at < 2 ? 1e5 : 1e7},${(at % 2) * hottest},${at + 1},800,0.1,1e-5,1e-3)\n`);

const TRIALS = [
  ["a file of 3 GiB", "a.key", 3 * 2 ** 30],
  ["empty lines", "a.key", () => filled("\n")],
  ["statements", "a.key", () => "CASE TITLE=A\n".repeat(999_000)],
  ["keys", "a.key", () => `CASE ${filled("A=1,")}`],
  ["values", "a.key", () => filled(`CASE A=(${"12,".repeat(90_000)}1)\n`)],
  ["values with units", "a.key", () => filled(`CASE A=(${"12 m,".repeat(90_000)}1)\n`)],
  ["a repeat count", "a.key", () => "CASE A=(1000000000:1)"],
  ["ranges", "a.key", () => "TUNING SECTION=(1-99999)\n".repeat(100_000)],
  ["blanks", "a.key", () => `CASE ${filled(" ")}x`],
  ["Windows-1252", "a.key", () => Buffer.alloc(60 * 2 ** 20, 0x93)],
  ["Windows-1252 in lines", "a.key", () => Buffer.from(filled(`CASE TITLE=\x93${"a".repeat(70)}\x94\r\n`), "latin1")],
  ["returns", "a.key", () => filled("\r")],
  ["line separators", "a.key", () => filled("\u2028", 20)],
  ["sections", "a.key", () => line(PIPE.repeat(1000))],
  ["flowpaths", "a.key", () => "NETWORKCOMPONENT TYPE=FLOWPATH, TAG=F\nENDNETWORKCOMPONENT\n".repeat(50_000)],
  ["coverings", "a.key", () => line(PIPE + "HEATTRANSFER TAMBIENT=4, UVALUE=5\n".repeat(10_000))],
  ["variables", "a.key", () => line(PIPE + "TRENDDATA PIPE=ALL, VARIABLE=(PT,TM)\n".repeat(10_000))],
  ["fluids", "a.tab", () => numbered(20_000, (index) => table(index, 50))],
  ["wide tables, within the limits", "a.tab", () => numbered(200, (index) => table(index, 4000))],
  ["a fixed table's numbers", "a.tab", () => `'A'\n2 2\n${filled("1 ")}`],
  ["wax", "a.wax", () => filled("1 ")],
  ["YAML nesting", "a.yaml", () => filled("[", 1)],
  ["YAML keys", "a.yaml", () => numbered(100_000, (index) => `k${index}: 1\n`)],
  ["unknown YAML keys, within the limits", "a.yaml", () => numbered(50_000, (index) => `k${index}: 1\n`)],
  [
    "YAML aliases",
    "a.yaml",
    () => `a0: &a0 x\n${numbered(30, (at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]\n`)}`,
  ],
  ["CSV rows", "a.csv", () => `x,y\n${"1,2\n".repeat(1_900_000)}`, "geometry --diameter 0.2"],
  ["rows without a header", "a.csv", () => "1,2\n".repeat(1_900_000), "geometry --diameter 0.2"],
  ["CSV cells", "a.csv", () => `x,y\n${filled(`${"1,".repeat(40_000)}\n`)}`, "geometry --diameter 0.2"],
  ["a plot file's line", "a.tpl", () => `x\nTIME PLOT\nCATALOG\n0\nTIME SERIES\n${filled("1 ")}\n`, "export"],
];

const folder = mkdtempSync(join(tmpdir(), "tieback-limits-"));
copyFileSync(inProject("config/examples/crude.tab"), join(folder, "crude.tab"));
for (const [name, file, content, command = "check"] of TRIALS.filter(([name]) =>
  new RegExp(process.argv[2] ?? "").test(name),
)) {
  writeFileSync(join(folder, file), typeof content === "number" ? "" : content());
  if (typeof content === "number") truncateSync(join(folder, file), content);
  const words = ["--import", REPORT, inProject("dist/src/cli/main.js"), ...command.split(" "), file];
  const options = { cwd: folder, encoding: "utf8", timeout: 60_000, killSignal: "SIGKILL", maxBuffer: 2 ** 26 };
  const { status, stdout, stderr } = spawnSync(process.execPath, words, options);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout.trim().split("\n").at(-1) || "{}");
  const cost = `${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of CPU, ${Math.round(maxRSS / 1024)} MiB`;
  console.log(`${name}: status ${status}, ${cost}; ${stderr.trim().split("\n").at(-1).slice(0, 110)}`);
}
rmSync(folder, { recursive: true });
