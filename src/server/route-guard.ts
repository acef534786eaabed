// Who an HTTP request is from, and whether they may use its route.
import type { IncomingHttpHeaders } from "node:http";
import type { FastifyRequest } from "fastify";
import { RateLimiterMemory } from "rate-limiter-flexible";
import type { Caller, Credentials, Peer } from "../access/access.js";
import type { Gate } from "../access/gate.js";
import { isLoopback } from "../access/loopback.js";
import type { Action } from "../access/roles.js";
import { TooMany } from "../access/too-many.js";
import { Refusal } from "../live/errors.js";
import { HttpError } from "./errors.js";
import { type Api, SESSION } from "./routes/context.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Send commands through it, so that they are checked and audited. */
    caller: Caller;
  }
  interface FastifyContextConfig {
    /** What the caller must be allowed. Without it, a GET takes `read` and anything else `control`. */
    action?: Action | "none";
  }
}

const USUAL_RATE_LIMIT = 500;
/** Long enough to let the burst of a page's first requests through. */
const RATE_WINDOW_SECONDS = 10;

/**
 * A foreign `Origin` means that another site is asking. A foreign `Host` means that a name was rebound to this machine,
 * which matters only without users: with them, such a page has no login, and a proxy or a DNS name must work.
 */
function checkHeaders({ host = "", origin }: IncomingHttpHeaders, open: boolean): void {
  const own = URL.parse(`http://${host}`);
  if (!own || (open && !isLoopback(own.hostname))) {
    throw new HttpError("FOREIGN_HOST", "without users, this server answers only to localhost and loopback addresses");
  }
  if (origin !== undefined && origin !== own.origin && origin !== new URL(`https://${host}`).origin) {
    throw new HttpError("FOREIGN_ORIGIN", "this server answers only its own pages");
  }
}

function credentialsIn(authorization: string): Credentials {
  const [scheme, value = ""] = authorization.trim().split(/\s+/);
  if (scheme.toLowerCase() === "bearer") return { password: value };
  if (scheme.toLowerCase() !== "basic") return {};
  const [name, ...rest] = Buffer.from(value, "base64").toString().split(":");
  return { name, password: rest.join(":") };
}

export const peerOf = ({ ip }: FastifyRequest): Peer => ({ protocol: "http", address: ip });

/** A browser shares cookies between the ports of a host, and two servers on one must not log each other out. */
export const cookieName = ({ socket }: FastifyRequest): string => `tieback-${socket.localPort ?? 0}`;

async function callerOf(request: FastifyRequest, gate: Gate): Promise<Caller> {
  const { authorization } = request.headers;
  if (authorization !== undefined) return gate.identify(credentialsIn(authorization), peerOf(request));
  const ticket = request.cookies[cookieName(request)];
  return ticket === undefined ? gate.anonymous(peerOf(request)) : gate.holderOf(ticket, peerOf(request));
}

function requireAction({ routeOptions: { url, config }, method, params, caller }: FastifyRequest): void {
  const { action = method === "GET" || method === "HEAD" ? "read" : "control" } = config;
  if (action !== "none") caller.require(action, url?.startsWith(SESSION) ? (params as { id: string }).id : undefined);
}

/** Guards every route, and with that the upgrade to a WebSocket. Needs the cookie plugin. */
export function guardRoutes(api: Api, gate: Gate, requestsPerSecond = USUAL_RATE_LIMIT): void {
  const requests = new RateLimiterMemory({
    points: requestsPerSecond * RATE_WINDOW_SECONDS,
    duration: RATE_WINDOW_SECONDS,
  });
  const count = async (key: string): Promise<void> => {
    const { consumedPoints, msBeforeNext } = await requests.penalty(key);
    if (consumedPoints > requests.points) throw new TooMany("requests", msBeforeNext);
  };
  api.decorateRequest("caller");
  api.addHook("onRequest", async (request) => {
    gate.refresh();
    checkHeaders(request.headers, gate.open);
    const stranger = `address ${request.ip}`;
    request.caller = await callerOf(request, gate).catch(async (error: unknown) => {
      if (error instanceof Refusal) await count(stranger);
      throw error;
    });
    if (!gate.open) await count(request.caller.name || stranger);
    requireAction(request);
  });
}
