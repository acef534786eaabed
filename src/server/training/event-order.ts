import { EVENT_KINDS } from "../../training/events/catalogue.js";
import { choiceOf } from "../../training/events/order.js";
import type { PlantFacts } from "../../training/facts.js";
import type { EventOrder } from "../../training/views.js";
import { amountIn } from "../amounts.js";
import type { EventText } from "./schemas.js";

/** An event as it is written, with its amounts in numbers. A fault is a `RangeError`. */
export function orderIn(text: EventText, facts: PlantFacts): EventOrder {
  const { fault, value } = EVENT_KINDS[text.type];
  const { type, target, flowpath } = text;
  const valueUnit = value?.unit ?? choiceOf({ type, target, flowpath }, facts).tag?.unit ?? "-";
  const units = { distance: "m", diameter: "m", value: valueUnit, ramp: "s", duration: "s", at: "s", after: "s" };
  const isDifference = ["bias", "drift", "noise"].includes(fault);
  const numbers = Object.entries(units).flatMap(([key, unit]) => {
    const given = text[key as keyof typeof units];
    return given === undefined ? [] : [[key, amountIn(unit, given, isDifference)] as const];
  });
  return { ...text, ...Object.fromEntries(numbers) } as EventOrder;
}
