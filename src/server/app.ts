import type { Socket } from "node:net";
import fastifyCookie from "@fastify/cookie";
import fastifyStatic from "@fastify/static";
import fastifySwagger from "@fastify/swagger";
import type { TypeBoxTypeProvider } from "@fastify/type-provider-typebox";
import fastifyWebsocket from "@fastify/websocket";
import fastify, { type FastifyInstance, type FastifyReply } from "fastify";
import type { Gate } from "../access/gate.js";
import { TooMany } from "../access/too-many.js";
import { excerpt } from "../case/diagnostics.js";
import { NO_COUPLING } from "../coupling/entry.js";
import type { Log } from "../live/log.js";
import { Conditions } from "../live/store/conditions.js";
import type { Feed } from "../monitoring/feed.js";
import { Couplings } from "./couplings.js";
import { describeError, HttpError } from "./errors.js";
import type { Forecasts } from "./forecast/forecasts.js";
import { VERSION, WEB_APP } from "./installation.js";
import type { Links, Listeners } from "./metrics.js";
import { PlantSchema } from "./plant-schema.js";
import { guardRoutes } from "./route-guard.js";
import { addConditionRoutes } from "./routes/conditions.js";
import type { Api } from "./routes/context.js";
import { addControlRoutes } from "./routes/control.js";
import { addCouplingRoutes } from "./routes/coupling.js";
import { addEventRoutes } from "./routes/events.js";
import { addForecastRoutes } from "./routes/forecasts.js";
import { addHistoryRoutes } from "./routes/history.js";
import { addLoginRoutes } from "./routes/login.js";
import { addMonitorRoute } from "./routes/monitor.js";
import { addOperationRoutes } from "./routes/operations.js";
import { addScenarioRoutes } from "./routes/scenarios.js";
import { addSessionRoutes } from "./routes/sessions.js";
import { addSnapshotRoutes } from "./routes/snapshots.js";
import { addStreamRoute } from "./routes/stream.js";
import { addTagRoutes } from "./routes/tags.js";
import { addTimelineRoutes } from "./routes/timeline.js";
import { addTrainingRoutes } from "./routes/training.js";
import { addUserRoutes } from "./routes/users.js";
import type { SessionRegistry } from "./session-registry.js";
import { Streams } from "./stream/streams.js";
import { ScenarioLibrary } from "./training/library.js";
import { ScenarioSchema } from "./training/schemas.js";
import { NO_TRAINING, type Training } from "./training/section.js";

const LARGEST_BODY = 16_384;
const LONGEST_NAME = 1024;
const MOST_CONNECTIONS = 2000;
/** For a request to arrive whole. Its answer may take any time. */
const ARRIVAL_MS = 60_000;
/** A silent connection is probed after this, so that a client whose cable was pulled gives up its place. */
const PROBE_AFTER_MS = 60_000;
const SECURITY_HEADERS = {
  "content-security-policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'",
  "x-content-type-options": "nosniff",
};

const SECURITY_SCHEMES = {
  token: { type: "http", scheme: "bearer" },
  password: { type: "http", scheme: "basic" },
} as const;

export interface AppParts {
  readonly registry: SessionRegistry;
  readonly gate: Gate;
  readonly links: Links;
  readonly listeners?: Listeners;
  readonly couplings?: Couplings;
  readonly forecasts?: Forecasts;
  readonly feed?: Feed;
  readonly training?: Training;
  readonly log: Log;
  /** Requests a second, for each user. */
  readonly rateLimit?: number;
}

function limitConnections({ server }: Api, log: Log): void {
  server.maxConnections = MOST_CONNECTIONS;
  server.on("drop", () => log(`a client was refused: at most ${MOST_CONNECTIONS} can be connected`));
  server.on("connection", (socket: Socket) => socket.setKeepAlive(true, PROBE_AFTER_MS));
}

function createApi({ gate, log }: AppParts): Api {
  const replyWithError = (error: unknown, _request: unknown, reply: FastifyReply): void => {
    const { status, code, message } = describeError(error);
    if (code === "INTERNAL") log(error instanceof Error ? (error.stack ?? error.message) : String(error));
    if (error instanceof TooMany) void reply.header("retry-after", error.seconds);
    if (code === "LOGIN_NEEDED") void reply.header("www-authenticate", "Bearer");
    void reply.code(status).send({ code, message });
  };
  const api = fastify({
    https: gate.tls ?? null,
    bodyLimit: LARGEST_BODY,
    requestTimeout: ARRIVAL_MS,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: LONGEST_NAME },
    // By default null would become 0 and true 1, and a bad request would close a valve.
    ajv: { customOptions: { coerceTypes: false, allowUnionTypes: true, removeAdditional: false } },
    frameworkErrors: replyWithError,
  }).withTypeProvider<TypeBoxTypeProvider>();
  limitConnections(api, log);
  api.setErrorHandler(replyWithError);
  api.setNotFoundHandler(({ method, url }) => {
    throw new HttpError("NOT_FOUND", `there is no route ${method} ${excerpt(url)}; /openapi.json lists them`);
  });
  return api;
}

/** Many clients call every request JSON, also one without a body. */
function allowEmptyBodies(api: Api): void {
  const parse = api.getDefaultJsonParser("error", "error");
  api.addContentTypeParser<string>("application/json", { parseAs: "string" }, (request, body, done) => {
    if (body === "") done(null, undefined);
    else void parse(request, body, done);
  });
}

/** What is the same in every installation, and needs no login. */
async function addPublicRoutes(scope: FastifyInstance): Promise<void> {
  scope.addHook("onRoute", (route) => {
    route.config = { ...route.config, action: "none" };
  });
  await scope.register(fastifyStatic, { root: WEB_APP });
  scope.get("/openapi.json", { schema: { hide: true } }, () => scope.swagger());
  scope.get("/plant.schema.json", { schema: { hide: true } }, () => PlantSchema);
  scope.get("/scenario.schema.json", { schema: { hide: true } }, () => ScenarioSchema);
}

/** The HTTP API, the WebSocket stream and the web app. */
export async function buildApp(parts: AppParts): Promise<Api> {
  const { registry, gate } = parts;
  const sessions = registry.all;
  const api = createApi(parts);
  allowEmptyBodies(api);
  await api.register(fastifyWebsocket, {
    options: { maxPayload: LARGEST_BODY, autoPong: false },
    // A polite close would wait for a reader that has stalled.
    preClose(done) {
      for (const client of this.websocketServer.clients) client.terminate();
      this.websocketServer.close(() => done());
    },
  });
  api.addHook("onRequest", (_request, reply, done) => {
    void reply.headers(SECURITY_HEADERS);
    done();
  });
  await api.register(fastifyCookie);
  guardRoutes(api, gate, parts.rateLimit);
  await api.register(fastifySwagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "Tieback", version: VERSION },
      components: { securitySchemes: SECURITY_SCHEMES },
      security: [{ token: [] }, { password: [] }],
    },
  });
  await api.register(addPublicRoutes);
  addLoginRoutes(api, gate);
  addUserRoutes(api, gate);
  addSessionRoutes(api, registry, gate);
  addControlRoutes(api, sessions);
  addTagRoutes(api, sessions);
  addHistoryRoutes(api, sessions);
  addCouplingRoutes(api, sessions, parts.couplings ?? new Couplings(NO_COUPLING, () => parts.log));
  addMonitorRoute(api, sessions, parts.feed);
  addSnapshotRoutes(api, sessions);
  const { training = NO_TRAINING } = parts;
  addTrainingRoutes(api, sessions, training);
  addEventRoutes(api, sessions);
  addTimelineRoutes(api, sessions);
  addConditionRoutes(api, sessions, new Conditions(registry.dataFolder));
  addScenarioRoutes(api, sessions, new ScenarioLibrary(training.scenarioFolder, registry.dataFolder));
  if (parts.forecasts) addForecastRoutes(api, sessions, parts.forecasts);
  const streams = new Streams(gate);
  addStreamRoute(api, sessions, streams);
  addOperationRoutes(api, { ...parts, streams });
  return api;
}
