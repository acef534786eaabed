import Type, { type Static } from "typebox";
import type { Caller } from "../../access/access.js";
import { Refusal } from "../../live/errors.js";
import type { SessionHandle } from "../../live/handle.js";
import { findEach } from "../../live/tags.js";
import { HttpError } from "../errors.js";
import type { Order, Streams } from "../stream/streams.js";
import { type Api, findSession, SESSION, type Sessions } from "./context.js";
import { closed, NumberText, PROBLEMS, SessionParams, TagNames } from "./schemas.js";
import { tagsFor } from "../sight.js";

const RATE = { usual: 10, least: 0.01, most: 50 };
const Query = Type.Object({ tag: Type.Optional(TagNames), rate: Type.Optional(NumberText) }, closed);

function readOrder(session: SessionHandle, query: Static<typeof Query>, caller: Caller): Order {
  const rate = Number(query.rate ?? RATE.usual);
  if (rate < RATE.least || rate > RATE.most) {
    throw new Refusal("OUT_OF_RANGE", `the rate must lie between ${RATE.least} and ${RATE.most} frames a second`);
  }
  const { tags, tag } = tagsFor(caller, session);
  return { session, rate, tags: query.tag === undefined ? tags : findEach(query.tag, tag) };
}

export function addStreamRoute(api: Api, sessions: Sessions, streams: Streams): void {
  api.route({
    method: "GET",
    url: `${SESSION}/stream`,
    schema: {
      tags: ["Tags"],
      summary: "A WebSocket: a hello, and then frames",
      params: SessionParams,
      querystring: Query,
      response: PROBLEMS,
    },
    // A bad order is refused with an HTTP status, before the upgrade.
    preHandler: ({ params, query, caller }, _reply, done) => {
      streams.requireRoom(caller);
      readOrder(findSession(sessions, params), query, caller);
      done();
    },
    handler: () => {
      throw new HttpError("BAD_REQUEST", "this route is a WebSocket");
    },
    wsHandler: (socket, { params, query, caller }) =>
      streams.serve(socket, readOrder(findSession(sessions, params), query, caller), caller),
  });
}
