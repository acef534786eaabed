import { type Status, traineeStatus } from "../../src/live/handle.js";
import type { Tag } from "../../src/simulation/face.js";
import type { Terms } from "./connection.js";
import type { Topics } from "./topics.js";

/** What a trainee is sent on a session's plain topics, which carry the other clients' commands too. */
export function censorOf(tags: readonly Tag[], topics: Topics): Terms["censor"] {
  const { status, errors, advance, advanced } = topics.fixed;
  const hidden = tags.filter((tag) => tag.hidden).map(({ name }) => name);
  const hiddenNames = new Set(hidden.map((name) => name.toUpperCase()));
  // A master in lockstep may write and read any tag.
  const secrets = new Set([advance, advanced, ...hidden.map((name) => topics.ofTag(name))]);
  const commandsHidden = (topic: string): boolean =>
    hiddenNames.has((topics.tagIn("set", topic) ?? topics.tagIn("release", topic) ?? "").toUpperCase());
  const isSecret = (topic: string): boolean => secrets.has(topic) || commandsHidden(topic);

  return (topic, payload) => {
    if (topic === status) return Buffer.from(JSON.stringify(traineeStatus(JSON.parse(payload.toString()) as Status)));
    if (topic !== errors) return isSecret(topic) ? undefined : payload;
    // What a role forbade there was a trainee's own attempt.
    const refused = JSON.parse(payload.toString()) as { topic: string; code: string };
    return isSecret(refused.topic) && refused.code !== "FORBIDDEN" ? undefined : payload;
  };
}
