import { didYouMean, excerpt } from "../case/diagnostics.js";
import type { Tag } from "../simulation/face.js";
import { Refusal } from "./errors.js";

/** Which inputs may be written: all, or those that the case names in an EXPOSE key. */
export type WritePolicy = "all" | "exposed";

export function applyPolicy(tags: readonly Tag[], writes: WritePolicy): Tag[] {
  return tags.map((tag) => ({ ...tag, writable: tag.writable && (writes === "all" || tag.exposed) }));
}

/** The tags of these names, each once: a request cannot multiply its answer by repeating a name. */
export function findEach(names: string | readonly string[], find: (name: string) => Tag): Tag[] {
  return [...new Set([names].flat().map((name) => find(name)))];
}

/** Gives a look-up that ignores letter case, and refuses an unknown name. */
export function tagFinder(tags: readonly Tag[]): (name: string) => Tag {
  const byName = new Map(tags.map((tag) => [tag.name.toUpperCase(), tag]));
  const names = tags.map(({ name }) => name);
  return (name) => {
    const tag = byName.get(name.toUpperCase());
    if (!tag) throw new Refusal("UNKNOWN_TAG", `there is no tag ${excerpt(name)}${didYouMean(name, names)}`);
    return tag;
  };
}
