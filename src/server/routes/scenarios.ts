import Type from "typebox";
import { decodeText } from "../../case/text.js";
import { renderReport } from "../../training/report/page.js";
import type { ScenarioLibrary } from "../training/library.js";
import { recordScenario } from "../training/recording.js";
import { LONGEST_BRIEFING, LONGEST_TITLE } from "../training/schemas.js";
import { type Api, factsOf, findSession, SESSION, type Sessions } from "./context.js";
import { closed, documented, SessionParams } from "./schemas.js";

const GROUP = "Scenarios";
const SCENARIOS = `${SESSION}/scenarios`;
/** The report has its style in the page, and no script. */
const REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; base-uri 'none'";
const ofOne = { params: Type.Object({ ...SessionParams.properties, scenario: Type.String() }) };
const RecordBody = Type.Object(
  {
    id: Type.String(),
    title: Type.String({ minLength: 1, maxLength: LONGEST_TITLE }),
    briefing: Type.Optional(Type.String({ maxLength: LONGEST_BRIEFING })),
  },
  closed,
);

export function addScenarioRoutes(api: Api, sessions: Sessions, library: ScenarioLibrary): void {
  api.get(SCENARIOS, documented(GROUP, "truth", "List the scenarios"), ({ params }) =>
    library.list(factsOf(findSession(sessions, params))),
  );
  api.get(`${SCENARIOS}/:scenario`, documented(GROUP, "truth", "A scenario's file", ofOne), ({ params }, reply) => {
    findSession(sessions, params);
    const text = decodeText(library.bytes(params.scenario));
    return reply.type("application/yaml; charset=utf-8").send(text);
  });
  api.post(
    SCENARIOS,
    documented(GROUP, "force", "Record what has happened as a new scenario", { body: RecordBody }),
    async ({ params, body, caller }, reply) => {
      const session = findSession(sessions, params);
      const debrief = await session.ask("debrief");
      library.add(body.id, recordScenario(body, debrief, session.frame.training.events ?? []));
      caller.record("record scenario", body.id, params.id);
      return reply.code(201).send(library.summary(body.id, factsOf(session)));
    },
  );
  api.post(
    `${SCENARIOS}/:scenario/start`,
    documented(GROUP, "force", "Start a scenario; replies once its initial condition stands", ofOne),
    async ({ params, caller }) => {
      const session = findSession(sessions, params);
      const { scenario } = library.read(params.scenario, factsOf(session));
      await caller.send(session, { type: "scenario", scenario });
      return session.frame.status;
    },
  );
  api.post(
    `${SESSION}/scenario/finish`,
    documented(GROUP, "force", "End the scenario early"),
    async ({ params, caller }) => {
      const session = findSession(sessions, params);
      await caller.send(session, { type: "finish" });
      return session.frame.training;
    },
  );
  api.get(`${SESSION}/debrief`, documented(GROUP, "truth", "The score, the log and the trends"), ({ params }) =>
    findSession(sessions, params).ask("debrief"),
  );
  api.get(
    `${SESSION}/report`,
    documented(GROUP, "truth", "The debrief as a page to print"),
    async ({ params }, reply) => {
      const page = renderReport(await findSession(sessions, params).ask("debrief"));
      return reply.header("content-security-policy", REPORT_POLICY).type("text/html; charset=utf-8").send(page);
    },
  );
}
