import { existsSync, mkdirSync, renameSync } from "node:fs";
import { dirname, isAbsolute, join, parse } from "node:path";
import { fail } from "../case/diagnostics.js";
import { readFromDisk } from "../disk/read-file.js";
import { causeOf, type JobResult, type JobRunner } from "../jobs/job.js";
import { LocalPool } from "../jobs/local-pool.js";
import { renderPage } from "../results/charts/page.js";
import { formatCsvLine } from "../results/csv.js";
import { alignedTable, counted, duration, readable } from "../results/text.js";
import { VERSION } from "../server/installation.js";
import { secondsIn } from "../server/amounts.js";
import { YamlFile } from "../server/yaml-file.js";
import { conduct } from "../study/conduct.js";
import type { Value } from "../study/design.js";
import { StudyJournal } from "../study/journal.js";
import { chartsOf, tableOf } from "../study/report.js";
import { STUDY_SCHEMA } from "../study/schema.js";
import { planStudy, type Study } from "../study/study.js";
import { FAILED } from "./exit.js";
import { readWordedInput, replaceFile } from "./files.js";
import { INTERRUPTS, statusAfter } from "./signals.js";

export interface StudyOptions {
  readonly out: string;
  readonly parallel?: number;
  readonly redis?: string;
  readonly fresh?: boolean;
  readonly list?: boolean;
}

export function readStudy(file: string): Study {
  const yaml = new YamlFile(file, readWordedInput(file));
  const text = yaml.checked(STUDY_SCHEMA);
  const path = text.case.replaceAll("\\", "/");
  const casePath = isAbsolute(path) ? path : join(dirname(file), path);
  return planStudy(text, { casePath, read: readFromDisk, placeOf: yaml.placeOf.bind(yaml), seconds: secondsIn });
}

async function openRunner({ redis, parallel }: StudyOptions): Promise<JobRunner> {
  if (!redis) return new LocalPool({ threads: parallel });
  const { RedisQueue } = await import("../../adapters/redis/queue.js");
  let queue;
  try {
    queue = new RedisQueue({ url: redis, release: VERSION, log: console.error }, parallel);
    await queue.ready();
    return queue;
  } catch (error) {
    await queue?.close();
    return fail({ file: "--redis" }, causeOf(error));
  }
}

function setAside(stem: string): void {
  const endings = ["runs", "csv", "html"];
  let number = 1;
  while (endings.some((ending) => existsSync(`${stem}.${number}.${ending}`))) number++;
  for (const ending of endings.filter((one) => existsSync(`${stem}.${one}`))) {
    renameSync(`${stem}.${ending}`, `${stem}.${number}.${ending}`);
    console.error(`The earlier ${stem}.${ending} is kept as ${stem}.${number}.${ending}`);
  }
}

function reporter(total: number, before: number): (run: number, result: JobResult) => void {
  const began = performance.now();
  let done = before;
  return (run, { failure }) => {
    const each = (performance.now() - began) / 1000 / (++done - before);
    const left = done < total ? `; about ${duration(Number((each * (total - done)).toPrecision(2)))} left` : "";
    console.error(`[${done}/${total}] run ${run + 1} ${failure === undefined ? `done${left}` : `failed: ${failure}`}`);
  };
}

function print(table: readonly Value[][], columns: number): void {
  const shown = (cell: Value): string => (typeof cell === "number" ? readable(cell, 6) : cell.replace(/\p{Cc}/gu, " "));
  process.stdout.write(
    alignedTable(
      table.map((row) => row.slice(0, columns).map(shown)),
      0,
    ),
  );
}

export async function runStudy(file: string, options: StudyOptions): Promise<void> {
  const study = readStudy(file);
  if (options.list) {
    print(tableOf(study, []), 1 + study.parameters.length);
    return;
  }
  const stem = join(options.out, parse(file).name);
  mkdirSync(options.out, { recursive: true });
  // Without a journal, a table or a page of that name is not this study's to replace.
  if (options.fresh === true || !existsSync(`${stem}.runs`)) setAside(stem);
  const journal = new StudyJournal(`${stem}.runs`, { fingerprint: study.fingerprint, release: VERSION });
  const [total, before] = [study.runs.length, journal.done.size];
  console.error(`${counted(total, "run")}${before > 0 ? `, ${before} done already` : ""}`);
  const runner = await openRunner(options);
  const stop = new AbortController();
  for (const signal of INTERRUPTS) {
    process.once(signal, () => {
      process.exitCode = statusAfter(signal);
      stop.abort();
    });
  }
  const listening = { signal: stop.signal, onResult: reporter(total, before) };
  const results = await conduct(study, journal, runner, listening).finally(() => runner.close());
  const table = tableOf(study, results);
  replaceFile(`${stem}.csv`, table.map(formatCsvLine).join(""));
  replaceFile(`${stem}.html`, renderPage(study.title, chartsOf(study, results)));
  print(table, -1);
  const failed = results.filter((result) => result?.failure !== undefined).length;
  if (failed > 0) console.error(`${failed} of ${counted(total, "run")} failed; the table says why`);
  console.error(`Wrote ${stem}.csv\nWrote ${stem}.html`);
  if (stop.signal.aborted) console.error("Stopped. The same command goes on from here.");
  else if (failed === total) process.exitCode = FAILED;
}
