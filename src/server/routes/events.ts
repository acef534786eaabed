import Type from "typebox";
import { Refusal } from "../../live/errors.js";
import type { Session } from "../../live/session.js";
import { EVENT_KINDS, EVENT_TYPES } from "../../training/events/catalogue.js";
import { choicesFor } from "../../training/events/offers.js";
import type { EventOrder, PlantEvent } from "../../training/views.js";
import { HttpError } from "../errors.js";
import { orderIn } from "../training/event-order.js";
import { EventSchema, type EventText } from "../training/schemas.js";
import { type Api, factsOf, findSession, SESSION, type Sessions } from "./context.js";
import { closed, documented, SessionParams } from "./schemas.js";
import type { EventOffer } from "./training-api.js";

const EventParams = Type.Object({ ...SessionParams.properties, event: Type.String({ pattern: "^\\d{1,9}$" }) });
const ClearBody = Type.Object({ ramp: Type.Optional(Type.Number()) }, closed);

function findEvent({ frame }: Session, id: number | undefined): PlantEvent {
  const event = frame.training.events?.find((one) => one.id === id);
  if (!event) throw new HttpError("NOT_FOUND", `there is no event ${String(id)}`);
  return event;
}

function orderFor(session: Session, text: EventText): EventOrder {
  try {
    return orderIn(text, factsOf(session));
  } catch (error) {
    throw error instanceof RangeError ? new Refusal("BAD_VALUE", error.message) : error;
  }
}

export function addEventRoutes(api: Api, sessions: Sessions): void {
  api.get(
    `${SESSION}/event-types`,
    documented("Events", "truth", "What can befall this plant"),
    ({ params }): EventOffer[] => {
      const facts = factsOf(findSession(sessions, params));
      return EVENT_TYPES.map((type) => {
        const choices = choicesFor(type, facts).map(({ id, tag }) => ({
          id,
          unit: EVENT_KINDS[type].value?.unit ?? tag?.unit,
        }));
        return { type, ...EVENT_KINDS[type], choices };
      });
    },
  );
  api.get(
    `${SESSION}/events`,
    documented("Events", "truth", "List the events"),
    ({ params }) => findSession(sessions, params).frame.training.events,
  );
  api.post(
    `${SESSION}/events`,
    documented("Events", "force", "Fire an event now, at a time or on a condition", { body: EventSchema }),
    async ({ params, body, caller }, reply) => {
      const session = findSession(sessions, params);
      const { event } = await caller.send(session, { type: "event", event: orderFor(session, body) });
      return reply.code(201).send(findEvent(session, event));
    },
  );
  api.post(
    `${SESSION}/events/:event/clear`,
    documented("Events", "force", "Clear an event, or cancel one that waits", { params: EventParams, body: ClearBody }),
    async ({ params, body, caller }) => {
      const session = findSession(sessions, params);
      const { id } = findEvent(session, Number(params.event));
      await caller.send(session, { type: "clear", event: id, ...body });
      return findEvent(session, id);
    },
  );
}
