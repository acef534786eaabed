import type { Log } from "../live/log.js";
import { messageOf, Refusal } from "../live/errors.js";
import type { Frame, SessionHandle } from "../live/handle.js";
import { Channel } from "./channel.js";
import { type CouplingPlan, MQTT_LINK, SERVED_LINK } from "./entry.js";
import { MappedInput } from "./input.js";
import { InputWriter } from "./input-writer.js";
import type { Advance, Advanced, Exchange, Link, Master, Point, RawValue } from "./link.js";
import { advance, runsFreely } from "./lockstep.js";
import { readMappings } from "./mapping.js";
import { MappedOutput } from "./output.js";
import type { CouplingReport, Force, PointReport } from "./report.js";
import { inMappingUnit } from "./scaling.js";

const AUTHOR = "coupling";
const now = (): number => performance.now() / 1000;
const orNull = (value = NaN): number | null => (Number.isFinite(value) ? value : null);

type Mapped = MappedInput | MappedOutput;

/** Carries a session's mapped tags to and from its links, until the session ends. */
export class Coupling implements Exchange {
  private readonly writer: InputWriter;
  private readonly mapped: readonly Mapped[];
  private readonly inputs: ReadonlyMap<Point, MappedInput>;
  private readonly channels: ReadonlyMap<string, Channel>;
  private readonly listeners = new Map<Point, { readonly link: string; readonly hear: (value: RawValue) => void }>();
  private run: number;
  private stepping = false;

  /** Throws an `InputError` with every wrong mapping and its line. */
  constructor(
    private readonly session: SessionHandle,
    private readonly plan: CouplingPlan,
    private readonly log: Log,
  ) {
    this.writer = new InputWriter(session);
    this.mapped = readMappings(plan, session.tags).map((mapping) =>
      mapping.point.direction === "in" ? new MappedInput(mapping, this.writer) : new MappedOutput(mapping),
    );
    const inputs = this.mapped.filter((each) => each instanceof MappedInput);
    const outputs = this.mapped.filter((each) => each instanceof MappedOutput);
    this.inputs = new Map(inputs.map((input) => [input.mapping.point, input]));
    const channel = (name: string): [string, Channel] => {
      const isOn = ({ mapping }: Mapped): boolean => mapping.link === name;
      return [name, new Channel(name, inputs.filter(isOn), outputs.filter(isOn), log)];
    };
    this.channels = new Map([SERVED_LINK, MQTT_LINK, ...plan.clients.keys()].map(channel));
    this.run = session.frame.status.run;
    if (this.mapped.length === 0) return;
    const timer = setInterval(() => this.scan(), plan.interval * 1000);
    session.frames$.subscribe({ next: (frame) => this.follow(frame), complete: () => clearInterval(timer) });
  }

  /** Hands on each value of a point that drives no tag. Call it before the link is attached. */
  listen(link: string, point: Point, hear: (value: RawValue) => void): void {
    this.listeners.set(point, { link, hear });
  }

  /** Why nothing can come from a point that is listened to, if that is known. */
  troubleWith(point: Point): string | undefined {
    const channel = this.channels.get(this.listeners.get(point)?.link ?? "");
    return channel?.state.up === false ? channel.state.detail : channel?.link?.faults?.get(point);
  }

  /** Gives a link its points. The name is `opcua`, `mqtt`, or that of an outside server in the plant file. */
  attach(name: string, link: Link): void {
    const channel = this.channels.get(name);
    if (!channel) throw new RangeError(`there is no link ${name}`);
    const points = this.mapped.filter(({ mapping }) => mapping.link === name).map(({ mapping }) => mapping.point);
    const heard = [...this.listeners].flatMap(([point, listener]) => (listener.link === name ? point : []));
    channel.link = link;
    link.attach([...points, ...heard], this);
    channel.send(this.session.frame, now());
  }

  async receive(point: Point, value: RawValue, author: string): Promise<void> {
    const listener = this.listeners.get(point);
    listener?.hear(value);
    if (listener) return;
    const input = this.inputs.get(point);
    if (!input) throw new Refusal("NOT_WRITABLE", `${point.address} goes out of the plant`);
    const wasFailed = input.failed;
    const cause = input.take(value, now());
    if (input.failed !== wasFailed) this.announce(input);
    if (!(input.failed && wasFailed)) input.drive(author);
    await input.written();
    if (cause !== undefined) throw new Refusal("BAD_VALUE", `${point.address} cannot be used: ${cause}`);
  }

  async advance(request: Advance, master: Master): Promise<Advanced> {
    if (this.stepping) throw new Refusal("NOT_PAUSED", "another step is under way");
    this.stepping = true;
    try {
      this.writer.flush();
      const advanced = await advance(this.session, request, master);
      await Promise.all([...this.channels.values()].map((channel) => channel.sendNow(this.session.frame, now())));
      return advanced;
    } finally {
      this.stepping = false;
    }
  }

  /** Forces a mapped tag or, given nothing, frees it. Resolves once that has been written or sent. */
  async force(id: number, force: Force | undefined, author: string): Promise<PointReport> {
    const mapped = id >= 0 ? this.mapped.at(id) : undefined;
    if (!mapped) throw new Refusal("UNKNOWN_TAG", `there is no mapping ${id}`);
    if (mapped instanceof MappedInput) await mapped.setForce(force, author);
    else {
      mapped.force = force;
      await this.channels.get(mapped.mapping.link)?.sendNow(this.session.frame, now());
    }
    return this.describe(mapped, id);
  }

  report(): CouplingReport {
    const links = [...this.channels.values()].map(({ name, state, inputs, outputs }) => ({
      name,
      ...state,
      points: inputs.length + outputs.length,
    }));
    return { links, points: this.mapped.map((mapped, id) => this.describe(mapped, id)) };
  }

  private follow(frame: Frame): void {
    if (frame.status.run !== this.run) for (const input of this.inputs.values()) input.unsure = true;
    this.run = frame.status.run;
    // A master may read as soon as it sees the model at rest.
    if (!frame.status.advancing) for (const channel of this.channels.values()) channel.send(frame, now());
  }

  private scan(): void {
    for (const channel of this.channels.values()) {
      for (const input of channel.inputs) this.watch(input, channel);
      channel.send(this.session.frame, now());
    }
    this.writer.scan();
  }

  /**
   * Silence is counted in scans, so a stall of this process makes nothing stale; and only in a free run, so that the
   * clock on the wall has no say in lockstep.
   */
  private watch(input: MappedInput, { link }: Channel): void {
    const free = runsFreely(this.session.frame.status);
    const subscribed = link?.state.up === true && link.subscribes === true;
    const fails = (!link?.state.up && input.loseLink()) || (free && !subscribed && input.wait(this.plan.interval));
    if (fails) this.announce(input);
    // What will not be sent again stands like a wire, whatever else is written to the tag.
    const stands = !input.failed && (subscribed || input.force !== undefined);
    if (!fails && !(free && (input.unsure || stands))) return;
    input.drive(AUTHOR);
    input.written().catch((error: unknown) => this.log(`an input could not be written: ${messageOf(error)}`));
  }

  private announce({ mapping: { point, tag, fail }, failed, state, force }: MappedInput): void {
    if (force) return;
    const action = { hold: "keeps its value", release: "is given back to the case" }[fail] ?? `goes to ${fail}`;
    const news = failed ? `has failed, as ${state.cause ?? ""}: ${tag.name} ${action}` : "is good again";
    this.log(`${point.address} ${news}`);
  }

  private describe(mapped: Mapped, id: number): PointReport {
    const { mapping, last, force } = mapped;
    const { tag, link, point, unit } = mapping;
    const { address, direction, description, type } = point;
    return {
      ...{ id, tag: tag.name, direction, link, address, description, type, unit, force },
      raw: orNull(last?.raw),
      rawUnit: point.unit,
      value: orNull(inMappingUnit(mapping, this.session.frame.values[tag.offset])),
      age: last ? now() - last.at : null,
      ...this.health(mapped),
    };
  }

  private health(mapped: Mapped): Pick<PointReport, "quality" | "cause" | "fail" | "failed"> {
    const { link: name, point, fail } = mapped.mapping;
    const link = this.channels.get(name)?.link;
    const fault = link?.faults?.get(point);
    if (mapped instanceof MappedInput) {
      return { quality: mapped.state.condition, cause: fault ?? mapped.state.cause, fail, failed: mapped.failed };
    }
    if (!link?.state.up) return { quality: "down", cause: "the link is down", failed: false };
    return { quality: fault === undefined ? (mapped.last?.quality ?? "waiting") : "bad", cause: fault, failed: false };
  }
}
