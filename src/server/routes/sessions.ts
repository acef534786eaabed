import Type, { type Static } from "typebox";
import type { Caller } from "../../access/access.js";
import type { Gate } from "../../access/gate.js";
import { plainName } from "../../access/users.js";
import { didYouMean, excerpt } from "../../case/diagnostics.js";
import { LONGEST_LABEL } from "../../live/commands.js";
import { Refusal } from "../../live/errors.js";
import type { SessionHandle } from "../../live/handle.js";
import type { Roster, SessionRegistry } from "../session-registry.js";
import { type Api, findSession, SESSION } from "./context.js";
import { closed, PROBLEMS, SessionParams, Status } from "./schemas.js";
import { statusFor } from "../sight.js";

const LARGEST_TEAM = 200;
const tags = ["Sessions"];
const config = { action: "sessions" } as const;

const ROSTER = {
  title: Type.String({ maxLength: LONGEST_LABEL, pattern: "^\\P{Cc}*$" }),
  owner: Type.Union([Type.String(), Type.Null()], { description: "At first, whoever creates it" }),
  team: Type.Array(Type.String(), { maxItems: LARGEST_TEAM }),
};
const Listed = Type.Object({ ...Status.properties, ...ROSTER, createdAt: Type.String() });
const Change = Type.Partial(Type.Object(ROSTER), closed);
const Creation = Type.Object({ id: Type.Optional(Type.String()), ...Change.properties }, closed);

/** Only a name that is new to the roster must be a user's: a member who has since been removed blocks no change. */
function changed(roster: Roster, change: Static<typeof Change>, { directory }: Gate): Roster {
  const known = [...directory.users.map(({ name }) => name), ...roster.team, roster.owner ?? []].flat();
  const member = (name: string): string => {
    if (known.includes(plainName(name))) return plainName(name);
    throw new Refusal("BAD_VALUE", `there is no user ${excerpt(name)}${didYouMean(name, known)}`);
  };
  const { title, owner, team } = { ...roster, ...change };
  return { title: title.trim(), owner: owner === null ? null : member(owner), team: [...new Set(team.map(member))] };
}

const inWords = ({ owner, team }: Roster): string => `owner ${owner ?? "none"}; team ${team.join(", ") || "none"}`;

export function addSessionRoutes(api: Api, registry: SessionRegistry, gate: Gate): void {
  const listed = ({ id, frame, createdAt }: SessionHandle, caller: Caller): Static<typeof Listed> => ({
    ...statusFor(caller, frame.status),
    ...registry.rosterOf(id),
    createdAt,
  });
  const ofOne = { tags, params: SessionParams, response: { 200: Listed, ...PROBLEMS } };

  api.get(
    "/api/sessions",
    { schema: { tags, summary: "The sessions that the caller may see", response: { 200: Type.Array(Listed) } } },
    ({ caller }) =>
      [...registry.all.values()].filter(({ id }) => caller.may("read", id)).map((session) => listed(session, caller)),
  );
  api.get(SESSION, { schema: { ...ofOne, summary: "The state of a session" } }, ({ params, caller }) =>
    listed(findSession(registry.all, params), caller),
  );
  api.post(
    "/api/sessions",
    {
      config,
      schema: { tags, summary: "Create a session, paused", body: Creation, response: { 201: Listed, ...PROBLEMS } },
    },
    async ({ body: { id, ...change }, caller }, reply) => {
      const roster = changed({ title: "", owner: caller.name || null, team: [] }, change, gate);
      const session = await registry.create(id, roster, caller.author);
      caller.record("create session", inWords(roster), session.id);
      return reply.code(201).send(listed(session, caller));
    },
  );
  api.patch(
    SESSION,
    { config, schema: { ...ofOne, summary: "Change a session's title, owner or team", body: Change } },
    ({ params, body, caller }) => {
      const session = findSession(registry.all, params);
      const roster = changed(registry.rosterOf(session.id), body, gate);
      registry.setRoster(session.id, roster);
      caller.record("change session", inWords(roster), session.id);
      return listed(session, caller);
    },
  );
  api.delete(
    SESSION,
    {
      config,
      schema: { ...ofOne, summary: "Delete a session and its state", response: { 204: Type.Null(), ...PROBLEMS } },
    },
    async ({ params, caller }, reply) => {
      await registry.delete(params.id);
      caller.record("delete session", undefined, params.id);
      return reply.code(204).send(null);
    },
  );
}
