import { readWaxTables } from "../assurance/wax/wax-file.js";
import { Diagnostics } from "../case/diagnostics.js";
import { decodeText } from "../case/text.js";
import { readFromDisk } from "../disk/read-file.js";
import { readFluidTables, type TableFluid } from "../fluids/read-tables.js";
import { ZERO_CELSIUS } from "../numerics/constants.js";
import { counted, duration, readable } from "../results/text.js";
import { printDiagnostics, reportFailure } from "./exit.js";
import { readInput } from "./files.js";
import { load } from "./load.js";
import type * as Cases from "../simulation/check.js";
import type * as Plants from "../server/plant-file.js";

/** How a table starts in either format, for one that is not named .tab. */
const TABLE_START = /^[^\S\n]*PVTTABLE\b|^[^\S\n]*GAS DENSITY\b/im;

function describeFluid({ label, extent, standard, totalWaterFraction }: TableFluid): string[] {
  const bars = [extent.lowestPressure, extent.highestPressure].map((pressure) => readable(pressure / 1e5, 4));
  const degrees = [extent.lowestTemperature, extent.highestTemperature].map((kelvin) =>
    readable(Number((kelvin - ZERO_CELSIUS).toFixed(2))),
  );
  const { gasDensity, oilDensity, gasFraction } = standard;
  const ratio = gasFraction / gasDensity / ((1 - gasFraction) / oilDensity);
  const water = extent.phases === 3 ? `, ${readable(100 * totalWaterFraction, 3)} % water by mass` : "";
  return [
    `fluid ${label}: ${extent.phases} phases; ${extent.pressureCount} pressures from ${bars.join(" to ")} bara; ${extent.temperatureCount} temperatures from ${degrees.join(" to ")} °C`,
    `  at standard conditions: gas ${readable(gasDensity, 4)} kg/m³, oil ${readable(oilDensity, 4)} kg/m³, ${ratio < Infinity ? `GOR ${readable(ratio, 4)} Sm³/Sm³` : "all gas"}${water}`,
  ];
}

function checkTable(file: string): string[] {
  const diagnostics = new Diagnostics();
  const fluids = readFluidTables(readInput(file), file, diagnostics);
  diagnostics.throwIfErrors();
  printDiagnostics(diagnostics.warnings);
  return [`a table of ${counted(fluids.length, "fluid")}`, ...fluids.flatMap(describeFluid)];
}

function checkWaxFile(file: string): string[] {
  const tables = readWaxTables(decodeText(readInput(file), file), file);
  const summaries = tables.map((table) => {
    const ends = [table.pressures[0], table.pressures[table.pressures.length - 1]];
    const span = (of: (pressure: number) => number): string => ends.map((end) => readable(of(end), 4)).join(" to ");
    const share = span((pressure) => 100 * table.at("content", pressure, table.cloudPoint(pressure)));
    const cloudPoints = span((pressure) => table.cloudPoint(pressure) - ZERO_CELSIUS);
    return `table ${table.label}: ${counted(table.componentCount, "component")}; from ${span((pressure) => pressure / 1e5)} bara, cloud point ${cloudPoints} °C and ${share} % wax by mass`;
  });
  return [`a wax file of ${counted(tables.length, "table")}`, ...summaries];
}

async function checkCaseFile(file: string): Promise<string[]> {
  const { checkCase } = await load<typeof Cases>("../simulation/check.js");
  const { info, fluids, devices, tags, warnings } = checkCase(file, readFromDisk);
  printDiagnostics(warnings);
  const length = info.routes.reduce((sum, { distance }) => sum + distance[distance.length - 1] - distance[0], 0);
  const kinds = Object.entries(devices).map(([kind, count]) => `${kind} × ${count}`);
  return [
    `a case${info.title && `, "${info.title}"`}`,
    `${counted(info.routes.length, "flowpath")}, ${readable(length)} m in ${counted(info.sections, "section")}; ${counted(tags, "tag")}`,
    ...(kinds.length > 0 ? [kinds.join(", ")] : []),
    `fluids: ${fluids.join(", ")}`,
    `from ${duration(info.startTime)} to ${duration(info.endTime)}, in steps of up to ${duration(info.maxStep)}`,
  ];
}

async function checkPlant(file: string): Promise<string[]> {
  const { isForReplayOnly, loadMonitoredPlant, loadPlant } = await load<typeof Plants>("../server/plant-file.js");
  const { checkMonitor } = await import("./check-monitor.js");
  if (isForReplayOnly(file, readFromDisk)) {
    return [
      "a plant without a case, for replay",
      ...checkMonitor(loadMonitoredPlant(file, readFromDisk).monitor, undefined),
    ];
  }
  const plant = loadPlant(file, readFromDisk);
  const { casePath, warnings, remarks = [] } = plant;
  printDiagnostics(warnings);
  for (const remark of remarks) console.error(remark);
  const [heading, ...details] = await checkCaseFile(casePath);
  if (plant.forecast.wishes.tags ?? plant.forecast.wishes.findings) {
    const { checkForecast } = await import("../server/forecast/section.js");
    checkForecast(plant.forecast, (await import("../simulation/index.js")).loadSimulation(casePath, readFromDisk));
  }
  const { checkMappings } = await import("./check-mappings.js");
  const { checkTraining } = await import("./check-training.js");
  return [
    "a plant",
    `${casePath}: ${heading}`,
    ...details,
    ...checkMappings(plant),
    ...checkTraining(plant),
    ...checkMonitor(plant.monitor, casePath),
  ];
}

async function checkFile(file: string): Promise<string[]> {
  if (/\.ya?ml$/i.test(file)) return checkPlant(file);
  if (/\.wax$/i.test(file)) return checkWaxFile(file);
  const isTable =
    /\.tab$/i.test(file) ||
    (!/\.(?:key|genkey|inp)$/i.test(file) && TABLE_START.test(decodeText(readInput(file), file)));
  return isTable ? checkTable(file) : checkCaseFile(file);
}

/** Checks every file, whatever is wrong with those before it. */
export async function checkFiles(files: readonly string[]): Promise<void> {
  for (const file of files) {
    try {
      process.stdout.write(`${file}: ${(await checkFile(file)).join("\n  ")}\n`);
    } catch (error) {
      process.exitCode = reportFailure(error);
    }
  }
}
