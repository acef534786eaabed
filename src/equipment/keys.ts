import { choice } from "../case/keys.js";
import type { Checked, Keys } from "../case/schema.js";

export const PHASE_KEY = {
  PHASE: choice(
    ["GAS", "OIL", "WATER", "LIQUID"],
    "The phase that a standard rate, an index or a valve table refers to. A table for GAS holds Cg.",
  ),
};

/** Warns of each of these keys that a statement gives. `when` ends the message: "with TYPE=CLOSED". */
export function warnUnused<K extends Keys>(statement: Checked<K>, keys: readonly string[], when: string): void {
  for (const key of keys) {
    const isHonoured = !["no effect", "unsupported"].includes(statement.keys[key].kind);
    if (isHonoured && statement.has(key)) statement.warn(key, `${key} has no effect ${when}`);
  }
}

/** Fails if a statement gives more than one of these keys. */
export function allowOneOf<K extends Keys>(statement: Checked<K>, keys: readonly (keyof K & string)[]): void {
  const given = keys.filter((key) => statement.has(key));
  if (given.length > 1) statement.fail(given[1], `give ${given[0]} or ${given[1]}, not both`);
}
