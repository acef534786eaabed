import { escapeMarkup } from "../../results/text.js";
import type { Exercise } from "../views.js";

/** A scenario that has been run without a trainee. */
export interface Trial {
  readonly name: string;
  readonly exercise: Exercise;
  /** Of the clock. */
  readonly seconds: number;
  /** Why the model stopped, if it did. */
  readonly failure?: string;
}

interface Case {
  readonly name: string;
  readonly outcome?: "failure" | "error" | "skipped";
  readonly message: string;
}

/** The file fails just when the scenario does, so an objective that a pass could do without counts as skipped. */
function casesOf({ exercise: { objectives = [], score = 0, pass = 0, passed }, failure }: Trial): Case[] {
  const cases = objectives.map(({ title, state, detail }): Case => {
    const outcome = state === "met" ? undefined : state === "open" || passed ? "skipped" : "failure";
    return { name: title, outcome, message: detail };
  });
  const outcome = failure === undefined ? (passed ? undefined : "failure") : "error";
  return [
    ...cases,
    { name: "The scenario is passed", outcome, message: failure ?? `${score} %, and ${pass} % passes` },
  ];
}

function suite(trial: Trial): string {
  const cases = casesOf(trial);
  const count = (outcome: Case["outcome"]): number => cases.filter((one) => one.outcome === outcome).length;
  const counts = `tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}" skipped="${count("skipped")}"`;
  const lines = cases.map(({ name, outcome, message }) => {
    const inside = outcome
      ? `<${outcome} message="${escapeMarkup(message)}"/>`
      : `<system-out>${escapeMarkup(message)}</system-out>`;
    return `    <testcase classname="${escapeMarkup(trial.name)}" name="${escapeMarkup(name)}">${inside}</testcase>\n`;
  });
  return `  <testsuite name="${escapeMarkup(trial.name)}" ${counts} time="${trial.seconds.toFixed(3)}">\n${lines.join("")}  </testsuite>\n`;
}

export function renderJunit(trials: readonly Trial[]): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="tieback scenario">\n${trials.map(suite).join("")}</testsuites>\n`;
}
