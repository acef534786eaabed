import {
  type CallMethodResultOptions,
  DataType,
  type ISessionContext,
  type Variant,
  VariantArrayType,
} from "node-opcua";
import type { Caller } from "../../src/access/access.js";
import type { Action } from "../../src/access/roles.js";
import type { Exchange } from "../../src/coupling/link.js";
import type { Command } from "../../src/live/commands.js";
import type { SessionHandle } from "../../src/live/handle.js";
import { findSnapshot, speedOf } from "./server-items.js";
import type { Site } from "./site.js";

interface Parameter {
  readonly name: string;
  readonly dataType: DataType;
  readonly valueRank: number;
}

interface Method {
  readonly name: string;
  readonly description: string;
  readonly action: Action;
  readonly takes?: Parameter;
  readonly gives?: Parameter;
  /** The library has checked the argument's type. */
  readonly call: (caller: Caller, argument: unknown) => Promise<unknown>;
}

const SCALAR = -1;
const number = (name: string): Parameter => ({ name, dataType: DataType.Double, valueRank: SCALAR });
const text = (name: string): Parameter => ({ name, dataType: DataType.String, valueRank: SCALAR });
const texts = (name: string): Parameter => ({ ...text(name), valueRank: 1 });
const asText = (argument: unknown): string => (typeof argument === "string" ? argument : "");

function sending(session: SessionHandle, command: (argument: unknown) => Command): Method["call"] {
  return (caller, argument) => caller.send(session, command(argument));
}

function controlMethods(session: SessionHandle, exchange: Exchange): Method[] {
  const action = "control";
  return [
    { name: "Run", description: "Runs", action, call: sending(session, () => ({ type: "run" })) },
    { name: "Pause", description: "Pauses, or ends a step", action, call: sending(session, () => ({ type: "pause" })) },
    {
      name: "SetSpeed",
      description: "Sets the speed, in times real time",
      action,
      takes: number("speed"),
      call: sending(session, (speed) => ({ type: "speed", speed: speedOf(Number(speed)) })),
    },
    {
      name: "Step",
      description: "Advances a session that is paused or waits for an external clock, and returns when that is done",
      action,
      takes: number("seconds"),
      gives: number("time"),
      call: async (caller, seconds) => (await exchange.advance({ seconds: Number(seconds) }, caller)).time,
    },
    {
      name: "Release",
      description: "Gives a written input back to the case",
      action: "write",
      takes: text("tag"),
      call: sending(session, (tag) => ({ type: "release", tag: asText(tag) })),
    },
  ];
}

function snapshotMethods(session: SessionHandle): Method[] {
  const common = { action: "snapshot", takes: text("label") } as const;
  const named = (type: "restore" | "forget", name: unknown): Command => ({
    type,
    snapshot: findSnapshot(session, asText(name)),
  });
  return [
    {
      ...common,
      name: "SaveSnapshot",
      description: "Saves the present state",
      gives: text("id"),
      call: async (caller, label) => (await caller.send(session, { type: "save", label: asText(label) })).snapshot?.id,
    },
    {
      ...common,
      name: "RestoreSnapshot",
      description: "Goes back to the newest snapshot with this label, or the one with this id",
      gives: texts("differences"),
      call: async (caller, name) => (await caller.send(session, named("restore", name))).differences ?? [],
    },
    {
      ...common,
      name: "DeleteSnapshot",
      description: "Deletes a snapshot, by its label or id",
      call: sending(session, (name) => named("forget", name)),
    },
    {
      name: "ListSnapshots",
      description: "Gives the labels of the snapshots",
      action: "truth",
      gives: texts("labels"),
      call: () => Promise.resolve(session.frame.snapshots.map(({ label }) => label)),
    },
  ];
}

function addMethod(site: Site, { name, description, action, takes, gives, call }: Method): void {
  const method = site.namespace.addMethod(site.root, {
    ...site.names(`${site.prefix}/${name}`, name),
    description,
    inputArguments: takes ? [takes] : [],
    outputArguments: gives ? [gives] : [],
  });
  site.own(method).bindMethod(async (inputs: Variant[], context: ISessionContext): Promise<CallMethodResultOptions> => {
    let value: unknown;
    const work = async (caller: Caller): Promise<unknown> => (value = await call(caller, inputs.at(0)?.value));
    const statusCode = await site.attempt(context, action, `a call of ${name}`, work);
    if (!gives || !statusCode.isGood()) return { statusCode };
    const arrayType = gives.valueRank === SCALAR ? VariantArrayType.Scalar : VariantArrayType.Array;
    return { statusCode, outputArguments: [{ dataType: gives.dataType, arrayType, value }] };
  });
}

export function addMethods(site: Site, exchange: Exchange): void {
  for (const method of [...controlMethods(site.session, exchange), ...snapshotMethods(site.session)]) {
    addMethod(site, method);
  }
}
