import type { Caller } from "../access/access.js";
import { type SessionHandle, type Status, traineeStatus } from "../live/handle.js";
import { tagFinder } from "../live/tags.js";

type Sight = Pick<SessionHandle, "tags" | "tag">;

const traineeSights = new WeakMap<SessionHandle, Sight>();

/** What a caller may see of a session's tags. For a trainee, a tag that no instrument shows does not exist. */
export function tagsFor(caller: Caller, session: SessionHandle): Sight {
  if (caller.may("truth")) return session;
  const known = traineeSights.get(session);
  if (known) return known;
  const tags = session.tags.filter(({ hidden }) => !hidden);
  const sight = { tags, tag: tagFinder(tags) };
  traineeSights.set(session, sight);
  return sight;
}

export function statusFor(caller: Caller, status: Status): Status {
  return caller.may("truth") ? status : traineeStatus(status);
}
