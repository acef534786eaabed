import Type, { type Static } from "typebox";
import type { Command } from "../../live/commands.js";
import { type Frame, readingOf } from "../../live/handle.js";
import type { Tag } from "../../simulation/face.js";
import { type Api, findSession, SESSION, type SessionRequest, type Sessions } from "./context.js";
import { closed, PROBLEMS, SessionParams } from "./schemas.js";
import { tagsFor } from "../sight.js";

const TagView = Type.Object({
  name: Type.String(),
  value: Type.Unknown({ description: "A number, or a list of them for a profile; null where there is none" }),
  unit: Type.String(),
  quality: Type.Enum(["good", "uncertain", "bad"]),
  writable: Type.Boolean(),
  held: Type.Boolean({ description: "Whether a write holds it" }),
  min: Type.Optional(Type.Number()),
  max: Type.Optional(Type.Number()),
  integer: Type.Optional(Type.Boolean()),
  description: Type.String(),
  kind: Type.String(),
  owner: Type.String(),
  hidden: Type.Optional(Type.Boolean({ description: "No instrument shows it, so a trainee is not sent it" })),
  profile: Type.Optional(Type.Enum(["section", "boundary"])),
});

const TagParams = Type.Object({ ...SessionParams.properties, name: Type.String() });
const WriteBody = Type.Object({ value: Type.Number() }, closed);
const config = { action: "write" } as const;
const ofOne = { tags: ["Tags"], params: TagParams, response: { 200: TagView, ...PROBLEMS } };
const ofMany = { tags: ["Tags"], params: SessionParams };

function view(frame: Frame, tag: Tag): Static<typeof TagView> {
  return { ...tag, ...readingOf(frame, tag), held: frame.held.has(tag.name) };
}

export function addTagRoutes(api: Api, sessions: Sessions): void {
  const answer = async (
    { params, caller }: SessionRequest<{ name: string }>,
    command?: Command,
  ): Promise<Static<typeof TagView>> => {
    const session = findSession(sessions, params);
    if (command) await caller.send(session, command);
    return view(session.frame, tagsFor(caller, session).tag(params.name));
  };

  api.get(
    `${SESSION}/tags`,
    { schema: { ...ofMany, summary: "Read every tag", response: { 200: Type.Array(TagView), ...PROBLEMS } } },
    ({ params, caller }) => {
      const session = findSession(sessions, params);
      return tagsFor(caller, session).tags.map((tag) => view(session.frame, tag));
    },
  );
  api.get(`${SESSION}/tags/:name`, { schema: { ...ofOne, summary: "Read a tag" } }, (request) => answer(request));
  api.put(
    `${SESSION}/tags/:name`,
    {
      config,
      schema: { ...ofOne, summary: "Hold an input at a value; replies once that is durable", body: WriteBody },
    },
    (request) => answer(request, { type: "write", tag: request.params.name, value: request.body.value }),
  );
  api.post(
    `${SESSION}/tags/:name/release`,
    { config, schema: { ...ofOne, summary: "Give an input back to the case" } },
    (request) => answer(request, { type: "release", tag: request.params.name }),
  );
}
