import type { TypeBoxTypeProvider } from "@fastify/type-provider-typebox";
import type { FastifyBaseLogger, FastifyInstance, FastifyRequest, RawServerDefault } from "fastify";
import type { IncomingMessage, ServerResponse } from "node:http";
import { excerpt } from "../../case/diagnostics.js";
import { Refusal } from "../../live/errors.js";
import type { Session } from "../../live/session.js";
import type { PlantFacts } from "../../training/facts.js";

export type Api = FastifyInstance<
  RawServerDefault,
  IncomingMessage,
  ServerResponse,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

/** By id. */
export type Sessions = ReadonlyMap<string, Session>;

/** What a handler needs of a request to a route under a session. */
export type SessionRequest<Params = unknown> = Pick<FastifyRequest, "caller"> & { params: { id: string } & Params };

export const SESSION = "/api/sessions/:id";

export function findSession(sessions: Sessions, { id }: { id: string }): Session {
  const session = sessions.get(id);
  if (!session) throw new Refusal("UNKNOWN_SESSION", `there is no session ${excerpt(id)}`);
  return session;
}

export function factsOf({ tags, topology, frame }: Session): PlantFacts {
  return { tags, topology, alarms: frame.training.alarms };
}
