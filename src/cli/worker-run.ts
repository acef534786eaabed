import { connectionOf } from "../../adapters/redis/connection.js";
import { startWorker } from "../../adapters/redis/worker.js";
import { located } from "../case/diagnostics.js";
import { LocalPool } from "../jobs/local-pool.js";
import { VERSION } from "../server/installation.js";
import { stopRequested } from "./signals.js";

export interface WorkerOptions {
  readonly redis: string;
  readonly threads?: number;
  /** Seconds. */
  readonly lease: number;
}

export async function runWorker({ redis, threads, lease }: WorkerOptions): Promise<void> {
  located({ file: "--redis" }, () => connectionOf(redis));
  const log = (line: string): void => console.error(`${new Date().toISOString()} ${line}`);
  const pool = new LocalPool({ threads });
  const worker = startWorker({ url: redis, release: VERSION, log }, pool, Math.round(lease * 1000));
  await stopRequested();
  log("finishing the jobs in hand; a second signal leaves them to the other workers");
  await Promise.race([worker.close(), stopRequested()]);
  // Neither a job that was left nor a Redis that is down may hold the process.
  process.exit(0);
}
