import Type from "typebox";
import { Refusal } from "../../live/errors.js";
import { findEach } from "../../live/tags.js";
import { type Api, findSession, SESSION, type Sessions } from "./context.js";
import { byTag, closed, NumberText, PROBLEMS, SessionParams, TagNames } from "./schemas.js";
import { tagsFor } from "../sight.js";

const USUAL_POINTS = 7200;
const MOST_POINTS = 100_000;
const MOST_VALUES = 2_000_000;

const Count = Type.Optional(Type.String({ pattern: "^[1-9]\\d{0,8}$" }));
const Time = Type.Optional(NumberText);
const Query = Type.Object({ tag: TagNames, run: Count, after: Time, from: Time, to: Time, points: Count }, closed);

const Trends = Type.Object({
  run: Type.Integer(),
  epoch: Type.Number({ description: "The simulated date at time 0, in milliseconds since 1970" }),
  time: Type.Array(Type.Number()),
  values: byTag(Type.Unknown({ description: "A number, or null, for each time" })),
});

const Runs = Type.Array(
  Type.Object({ run: Type.Integer(), parent: Type.Optional(Type.Integer()), from: Type.Number(), to: Type.Number() }),
);

const numberIn = (text: string | undefined): number | undefined => (text === undefined ? undefined : Number(text));

export function addHistoryRoutes(api: Api, sessions: Sessions): void {
  const common = { tags: ["History"], params: SessionParams };
  const summary = "The past of some tags: the latest samples or, given from or points, a range of time, thinned";
  api.get(
    `${SESSION}/history`,
    { schema: { ...common, summary, querystring: Query, response: { 200: Trends, ...PROBLEMS } } },
    ({ params, query, caller }) => {
      const session = findSession(sessions, params);
      const tags = findEach(query.tag, tagsFor(caller, session).tag);
      const [run, after, from, to, asked] = [query.run, query.after, query.from, query.to, query.points].map(numberIn);
      const most = Math.min(MOST_POINTS, Math.floor(MOST_VALUES / tags.length));
      const points = asked ?? Math.min(USUAL_POINTS, most);
      if (points > most) throw new Refusal("OUT_OF_RANGE", `for these tags, points can be at most ${most}`);
      const last = (from ?? asked) === undefined ? points : undefined;
      return session.history.read(tags, { run, after, from, to, last, points });
    },
  );
  api.get(
    `${SESSION}/history/runs`,
    { schema: { ...common, summary: "The runs that the history holds", response: { 200: Runs, ...PROBLEMS } } },
    ({ params }) => findSession(sessions, params).history.runs(),
  );
}
