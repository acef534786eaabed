import type { FastifyRequest } from "fastify";
import Type, { type Static } from "typebox";
import type { Caller } from "../../access/access.js";
import type { Gate } from "../../access/gate.js";
import { LOGIN_SECONDS } from "../../access/logins.js";
import { type Action, ACTIONS, ROLES } from "../../access/roles.js";
import { cookieName, peerOf } from "../route-guard.js";
import type { Api } from "./context.js";
import { closed, PROBLEMS, Role } from "./schemas.js";

const tags = ["Access"];
const anyone = { action: "none" } as const;

const Me = Type.Object({
  name: Type.String({ description: "Empty while the server has no users" }),
  role: Role,
  actions: Type.Array(Type.String()),
});
const LoginBody = Type.Object({ name: Type.String(), password: Type.String() }, closed);

function describe(caller: Caller): Static<typeof Me> {
  caller.require("read");
  const actions = (Object.keys(ACTIONS) as Action[]).filter((action) => caller.may(action));
  return { name: caller.name, role: caller.role ?? ROLES[0], actions };
}

export function addLoginRoutes(api: Api, gate: Gate): void {
  const endLogin = (request: FastifyRequest): void => {
    const ticket = request.cookies[cookieName(request)];
    if (ticket !== undefined) gate.logOut(ticket, peerOf(request));
  };
  const me = { 200: Me, ...PROBLEMS };

  api.post(
    "/api/login",
    { config: anyone, schema: { tags, summary: "Log a browser in, with a cookie", body: LoginBody, response: me } },
    async (request, reply) => {
      const ticket = await gate.logIn(request.body, peerOf(request));
      endLogin(request);
      // Behind a proxy that ends TLS, only the page's origin tells.
      const secure = request.protocol === "https" || request.headers.origin?.startsWith("https:");
      const cookie = { path: "/", httpOnly: true, sameSite: "strict", secure, maxAge: LOGIN_SECONDS } as const;
      void reply.setCookie(cookieName(request), ticket, cookie);
      return describe(gate.holderOf(ticket, peerOf(request)));
    },
  );
  api.post(
    "/api/logout",
    { config: anyone, schema: { tags, summary: "End a browser's login", response: { 204: Type.Null() } } },
    async (request, reply) => {
      endLogin(request);
      return reply.clearCookie(cookieName(request), { path: "/" }).code(204).send(null);
    },
  );
  api.get("/api/me", { schema: { tags, summary: "Who the caller is, and may do", response: me } }, ({ caller }) =>
    describe(caller),
  );
}
