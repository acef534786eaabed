// Named initial conditions.
import Type from "typebox";
import type { Conditions } from "../../live/store/conditions.js";
import { START_CONDITION } from "../../training/scenario/scenario.js";
import { type Api, findSession, SESSION, type Sessions } from "./context.js";
import { closed, documented, SessionParams } from "./schemas.js";
import type { InitialCondition } from "./training-api.js";

const NameBody = Type.Object({ name: Type.String() }, closed);
const ofOne = { params: Type.Object({ ...SessionParams.properties, name: Type.String() }) };

export function addConditionRoutes(api: Api, sessions: Sessions, conditions: Conditions): void {
  const [group, url] = ["Initial conditions", `${SESSION}/conditions`];
  api.get(url, documented(group, "truth", "List the named initial conditions"), ({ params }): InitialCondition[] => {
    const { info, createdAt } = findSession(sessions, params);
    return [{ name: START_CONDITION, time: info.startTime, savedAt: createdAt, author: "case" }, ...conditions.list()];
  });
  api.post(
    url,
    documented(group, "snapshot", "Save the present for every session", { body: NameBody }),
    async ({ params, body, caller }, reply) => {
      const state = await findSession(sessions, params).ask("state");
      const about = {
        name: body.name,
        time: state.time,
        savedAt: new Date().toISOString(),
        author: caller.author,
      };
      conditions.save(about, state);
      caller.record("save initial condition", body.name, params.id);
      return reply.code(201).send(about);
    },
  );
  api.post(
    `${url}/:name/load`,
    documented(group, "snapshot", "Load one, pause, and start a new log", ofOne),
    async ({ params, caller }) => {
      const session = findSession(sessions, params);
      const { differences } = await caller.send(session, { type: "load", condition: params.name });
      return { ...session.frame.status, differences };
    },
  );
  api.delete(`${url}/:name`, documented(group, "snapshot", "Delete one", ofOne), ({ params, caller }, reply) => {
    findSession(sessions, params);
    conditions.forget(params.name);
    caller.record("delete initial condition", params.name, params.id);
    return reply.code(204).send();
  });
}
