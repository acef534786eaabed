import type { Caller } from "../../access/access.js";
import type { Frame, Holdings, SessionHandle } from "../../live/handle.js";
import type { Tag } from "../../simulation/face.js";
import { traineeView } from "../../training/sight.js";
import { statusFor, tagsFor } from "../sight.js";
import type { FrameMessage } from "./messages.js";

type News = Pick<FrameMessage, keyof Holdings>;

/** Writes the `FrameMessage`s of one client. */
export class FrameWriter {
  readonly seesTruth: boolean;
  private readonly visible: ReadonlySet<string>;
  private readonly sent = new Map<string, string>();
  /** One object for every frame: making a new one of some hundred keys costs as much as writing it. */
  private readonly values: Record<string, number | number[]>;
  private last: Partial<Holdings> = {};

  constructor(
    session: SessionHandle,
    private readonly tags: readonly Tag[],
    private readonly caller: Caller,
  ) {
    this.seesTruth = caller.may("truth");
    this.visible = new Set(tagsFor(caller, session).tags.map(({ name }) => name));
    const blank = ({ profile, length }: Tag): number | number[] => (profile ? Array.from({ length }, () => NaN) : NaN);
    this.values = Object.fromEntries(tags.map((tag) => [tag.name, blank(tag)]));
  }

  write(frame: Frame): string {
    const { values } = this;
    for (const { name, offset, length, profile } of this.tags) {
      if (profile) {
        const row = values[name] as number[];
        for (let place = 0; place < length; place++) row[place] = frame.values[offset + place];
      } else values[name] = frame.values[offset];
    }
    const status = statusFor(this.caller, frame.status);
    return JSON.stringify({ type: "frame", status, values, ...this.newsIn(frame) } satisfies FrameMessage);
  }

  /** Compared as the caller sees them, or a trainee could tell that the instructor has just done something. */
  private newsIn({ held, snapshots, training }: Holdings): News {
    const { last, sent, seesTruth } = this;
    if (held === last.held && snapshots === last.snapshots && training === last.training) return {};
    this.last = { held, snapshots, training };
    const seen: News = {
      held: [...held].filter((name) => this.visible.has(name)),
      snapshots: seesTruth ? snapshots : [],
      training: seesTruth ? training : traineeView(training),
    };
    const isNews = ([key, value]: [string, unknown]): boolean => {
      const [before, text] = [sent.get(key), JSON.stringify(value)];
      sent.set(key, text);
      return text !== before;
    };
    return Object.fromEntries(Object.entries(seen).filter(isNews));
  }
}
