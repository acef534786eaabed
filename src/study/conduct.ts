import { setMaxListeners } from "node:events";
import { causeOf, type JobResult, type JobRunner } from "../jobs/job.js";
import type { StudyJournal } from "./journal.js";
import { type Study, TRENDED_RUNS } from "./study.js";

/**
 * Makes the runs that the journal lacks, and gives every run's result; none for those that a signal cut off. A run
 * whose thread or worker was lost counts as failed, but stays out of the journal, so that it is tried again next time.
 */
export async function conduct(
  study: Study,
  journal: StudyJournal,
  runner: JobRunner,
  { signal, onResult }: { signal: AbortSignal; onResult: (run: number, result: JobResult) => void },
): Promise<(JobResult | undefined)[]> {
  const results = study.runs.map((_, run) => journal.done.get(run));
  // The lanes share one generator, so a lane that throws ends it for all.
  const waiting = (function* () {
    for (const run of results.keys()) if (!results[run]) yield run;
  })();
  const lane = async (): Promise<void> => {
    for (const run of waiting) {
      const outcome = await runner.run(study.job(run), signal).catch(causeOf);
      if (typeof outcome === "string" && signal.aborted) return;
      const bare = { times: [], tracks: [], channels: [] };
      if (typeof outcome !== "string") journal.add(run, run < TRENDED_RUNS ? outcome : { ...outcome, ...bare });
      const result = journal.done.get(run) ?? { ...bare, figures: [], warnings: [], failure: causeOf(outcome) };
      onResult(run, (results[run] = result));
    }
  };
  setMaxListeners(0, signal);
  await Promise.all(Array.from({ length: runner.width }, lane));
  return results;
}
